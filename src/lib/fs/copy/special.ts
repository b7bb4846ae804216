import type { BigIntStats } from 'node:fs';
import { createSystemError } from '../../errors/index.js';
import { encodeName, loadOptional } from '../../io/index.js';
import { typeOf } from '../inspect/status.js';
import type { CopyItem } from './file.js';

interface Koffi {
  load(name: null): { func(declaration: string): (...args: unknown[]) => number };
  errno(): number;
}

const TYPE_BITS = 0o170000;

/** Makes a FIFO, socket or device like the source. Node has no call for that, so the C library does it. */
export function copySpecialFile(
  { source, path, destination }: CopyItem,
  status: BigIntStats,
  mode: number,
): void {
  const koffi = loadOptional<Koffi>('koffi', `copying the ${typeOf(status)} '${source}'`);
  const libc = koffi.load(null);
  const name = encodeName(`${path}\0`);
  const result = status.isFIFO()
    ? libc.func('int mkfifo(const void *, uint32_t)')(name, mode)
    : libc.func('int mknod(const void *, uint32_t, uint64_t)')(
        name,
        (Number(status.mode) & TYPE_BITS) | mode,
        status.rdev,
      );
  if (result !== 0)
    throw createSystemError(koffi.errno(), `cannot make the ${typeOf(status)} '${destination}'`, {
      path: destination,
    });
}
