import { writeSync } from 'node:fs';
import { errorCodeOf } from '../lib/errors/internal.js';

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
