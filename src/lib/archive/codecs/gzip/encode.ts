import { availableParallelism } from 'node:os';
import { promisify } from 'node:util';
import { constants, crc32, deflateRaw } from 'node:zlib';
import { attemptAsync } from '../../../errors/internal.js';
import type { BlockEncoder } from '../block-output.js';

/** Deflate, with no name, no time and no operating system, so that it is the same everywhere. */
const HEADER = [0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff];
const WINDOW_BYTES = 32 * 1024;
const MAX_THREADS = 8;

/**
 * Compresses blocks side by side on the thread pool, into one ordinary gzip stream. Each block starts with the
 * end of the one before as its dictionary and stops on a byte boundary, so the pieces join up, and the result
 * does not depend on the number of threads.
 */
export function gzipEncoder(level: number): BlockEncoder {
  let dictionary: Buffer | undefined;
  let [checksum, length] = [0, 0];

  return {
    depth: 2 * Math.min(availableParallelism(), MAX_THREADS),
    async encode(block, last) {
      const before = dictionary ? [] : [Buffer.from(HEADER)];
      const finishFlush = last ? constants.Z_FINISH : constants.Z_SYNC_FLUSH;
      // Room for all of the output spares the thread from waiting on the event loop halfway through.
      const options = { level, dictionary, finishFlush, chunkSize: block.length + 4096 };
      const deflating = attemptAsync('cannot compress', undefined, () =>
        promisify(deflateRaw)(block, options),
      );
      dictionary = Buffer.from(block.subarray(-WINDOW_BYTES));
      checksum = crc32(block, checksum);
      length += block.length;
      const after = last ? [encodeTrailer(checksum, length)] : [];
      return [...before, await deflating, ...after];
    },
  };
}

function encodeTrailer(checksum: number, length: number): Buffer {
  const trailer = Buffer.alloc(8);
  trailer.writeUInt32LE(checksum, 0);
  trailer.writeUInt32LE(length % 2 ** 32, 4);
  return trailer;
}
