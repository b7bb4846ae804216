import { type BigIntStats, closeSync, ftruncateSync, openSync, type Stats, writeSync } from 'node:fs';
import { attempt } from '../../errors/internal.js';
import { inheritAccess, type Input, nativePath, openFile, removeTemporary } from '../../io/index.js';
import type { Job } from '../change/job.js';
import { applyAttributes, type CopyRules, initialMode } from './attributes.js';

/** One file on its way. */
export interface CopyItem {
  source: string;
  /** Where it is being written. */
  path: string;
  /** The name that it will have, for messages. */
  destination: string;
}

export interface FileCopy extends CopyItem {
  status: BigIntStats;
  /** The file that it will replace, whose owner and mode it takes unless the rules say otherwise. */
  replaced?: Stats | undefined;
  /** Whether it is all that there is to copy, so that progress has a total. */
  alone?: boolean | undefined;
}

const ACTION = 'cannot write';
const HOLE_BYTES = 64 * 1024;

/** Writes a chunk at its offset. With `zeros`, it leaves a hole for each stretch of them. */
function writeChunk(fd: number, chunk: Buffer, offset: number, zeros: Buffer | undefined): void {
  for (let at = 0; at < chunk.length;) {
    const part = zeros ? chunk.subarray(at, at + zeros.length) : chunk.subarray(at);
    at += zeros?.equals(part) ? part.length : writeSync(fd, part, 0, part.length, offset + at);
  }
}

/** The thread pool reads the next chunk while this thread writes the last. */
async function fill(fd: number, input: Input, { destination, alone }: FileCopy, job: Job): Promise<void> {
  const { size, blocks } = input.stats;
  const zeros = size > HOLE_BYTES && blocks * 512 < size ? Buffer.alloc(HOLE_BYTES) : undefined;
  let offset = 0;
  for await (const chunk of input.chunks({ signal: job.options.signal })) {
    attempt(ACTION, destination, () => writeChunk(fd, chunk, offset, zeros));
    offset += chunk.length;
    job.advance(chunk.length, 0, alone && size >= offset ? size - offset : undefined);
  }
  if (zeros) attempt(ACTION, destination, () => ftruncateSync(fd, offset));
}

/** Copies the content of anything readable to a new path, and leaves nothing there if it fails. */
export async function copyContent(file: FileCopy, rules: CopyRules, job: Job): Promise<void> {
  const { source, path, destination, status, replaced } = file;
  const step = <T>(call: () => T): T => attempt(ACTION, destination, call);
  const input = await openFile(source);
  let fd: number | undefined;
  try {
    const output = (fd = step(() =>
      openSync(nativePath(path), 'wx', replaced ? 0o600 : initialMode(status, rules)),
    ));
    try {
      await fill(output, input, file, job);
      if (replaced) step(() => inheritAccess(output, replaced));
      step(() => applyAttributes(output, status, rules));
    } finally {
      step(() => closeSync(output));
    }
  } catch (error) {
    if (fd !== undefined) removeTemporary(path);
    throw error;
  } finally {
    input.close();
  }
}
