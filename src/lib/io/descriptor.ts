import { writeSync } from 'node:fs';
import { errorCodeOf } from '../errors/internal.js';
import type { ByteSink } from './types.js';

const RETRY_MS = 2;

/** Writes everything before it returns, even when another process has made the descriptor non-blocking. */
export function writeBlocking(fd: number, bytes: Uint8Array): void {
  for (let offset = 0; offset < bytes.length;) {
    try {
      offset += writeSync(fd, bytes, offset);
    } catch (error) {
      if (errorCodeOf(error) !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
    }
  }
}

/** One of a context's outputs as a sink. */
export function asSink(output: number | ByteSink): ByteSink {
  if (typeof output !== 'number') return output;
  return { write: (chunk) => new Promise((resolve) => resolve(writeBlocking(output, chunk))) };
}
