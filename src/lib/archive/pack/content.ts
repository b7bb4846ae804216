import { closeSync, constants, openSync, readSync } from 'node:fs';
import { SundryError } from '../../errors/index.js';
import { attempt } from '../../errors/internal.js';
import { nativePath } from '../../io/index.js';
import { padToBlock } from '../tar/block.js';
import type { BlockOutput } from './output.js';

const ACTION = 'cannot pack';
const STEP_BYTES = 2 ** 20;

/** A file that was swapped for a link or a FIFO since we looked must not lead elsewhere or make us wait. */
const OPEN_FLAGS = constants.O_RDONLY | (constants.O_NOFOLLOW ?? 0) | (constants.O_NONBLOCK ?? 0);

export function openContent(path: string): number {
  return attempt(ACTION, path, () => openSync(nativePath(path), OPEN_FLAGS));
}

export function closeContent(fd: number | undefined): void {
  if (fd !== undefined) closeSync(fd);
}

/**
 * Adds the first `size` bytes of a file, which its header has promised, and their padding.
 *
 * @param onStep Awaited after each part, with its length.
 */
export async function addContent(
  output: BlockOutput,
  { fd, path, size }: { fd: number; path: string; size: number },
  onStep: (bytes: number) => Promise<void> | undefined,
): Promise<void> {
  const fill = (block: Buffer, at: number, room: number): number => {
    const count = attempt(ACTION, path, () => readSync(fd, block, at, room, null));
    if (count === 0) throw new SundryError(`${ACTION} '${path}': it shrank while it was read`);
    return count;
  };
  for (let left = size; left > 0; left -= STEP_BYTES) {
    const length = Math.min(left, STEP_BYTES);
    await output.add(length, fill);
    await onStep(length);
  }
  await output.addZeros(padToBlock(size) - size);
}
