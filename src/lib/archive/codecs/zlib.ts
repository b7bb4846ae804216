import { on } from 'node:events';
import type { Transform } from 'node:stream';
import type { Zlib } from 'node:zlib';
import { SundryError } from '../../errors/index.js';
import { errorCodeOf } from '../../errors/internal.js';
import { cutShort, damaged } from '../errors.js';
import type { ByteReader } from './byte-reader.js';
import { release } from './release.js';

/** What is fed past a stream's end was copied in vain, so the pieces start small. */
const FIRST_PIECE = 16 * 1024;
const LARGEST_PIECE = 2 ** 20;
/** Large files are quicker to write than to decode, and small ones slower. This evens that out. */
const CHUNKS_AHEAD = 12;

/**
 * Runs one stream through a decoder of `node:zlib`, on the thread pool and ahead of the caller, and leaves the
 * reader just after it.
 */
export async function* decodeWithZlib(
  reader: ByteReader,
  decoder: Transform & Zlib,
  label: string,
  chunksAhead = CHUNKS_AHEAD,
): AsyncGenerator<Buffer, void> {
  /** The pieces that may hold bytes after the stream's end, and how many bytes came before them. */
  const recent: Buffer[] = [];
  let before = 0;
  let wake = (): void => {};
  decoder.once('close', () => wake());

  async function feed(): Promise<void> {
    for (let size = FIRST_PIECE, waiting = 0; !decoder.destroyed; size = Math.min(2 * size, LARGEST_PIECE)) {
      const piece = await reader.next(size);
      if (!piece) return void decoder.end();
      recent.push(Buffer.from(piece));
      waiting++;
      if (!decoder.destroyed) decoder.write(recent.at(-1), () => (waiting--, wake()));
      while (waiting > 1 && !decoder.destroyed) await new Promise<void>((resolve) => (wake = resolve));
      // A piece that is still being written may have output to come, and zlib still points into it.
      while (recent.length > waiting && before + recent[0]!.length <= decoder.bytesWritten) {
        before += recent[0]!.length;
        release(recent.shift()!.buffer);
      }
    }
  }

  // The stream's own iterator would join the chunks that are waiting, which copies them.
  const output = on(decoder, 'data', {
    close: ['end'],
    highWaterMark: chunksAhead,
    lowWaterMark: chunksAhead - 1,
  }) as AsyncIterable<[Buffer]>;
  let filling: ArrayBufferLike | undefined;
  const feeding = feed();
  feeding.catch((error: Error) => decoder.destroy(error));
  try {
    for await (const [chunk] of output) {
      if (filling && filling !== chunk.buffer) release(filling);
      filling = chunk.buffer;
      yield chunk;
    }
  } catch (error) {
    throw explainZlib(error, label);
  } finally {
    decoder.destroy();
  }
  await feeding;
  if (filling) release(filling);
  let used = decoder.bytesWritten - before;
  const unused = recent.map((piece) => piece.subarray(Math.max(0, (used -= piece.length) + piece.length)));
  reader.unread(Buffer.concat(unused));
}

export function explainZlib(error: unknown, label: string): SundryError {
  if (error instanceof SundryError) return error;
  if (errorCodeOf(error) === 'Z_BUF_ERROR') return cutShort(label, error);
  const { message } = error as Error;
  return damaged(label, message === 'Decompression failed' ? 'invalid Brotli data' : message, error);
}

export const CHUNK_OPTIONS = { chunkSize: 2 ** 20 };
