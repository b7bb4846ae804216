import { createRequire } from 'node:module';
import type * as Xz from 'xz-decompress';
import { LimitError, SundryError, UnsupportedError } from '../../errors/index.js';
import { errorCodeOf } from '../../errors/internal.js';
import type { ByteSource } from '../../io/index.js';
import { cutShort, damaged } from '../errors.js';
import { XZ_DICTIONARY_LIMIT } from '../limits.js';

const OUTPUT_BYTES = 256 * 1024;

/** Both decoders read ahead of their output, and the one for xz takes an empty chunk for the end. */
async function* copyChunks(source: ByteSource): AsyncGenerator<Buffer, void> {
  for await (const chunk of source) if (chunk.length > 0) yield Buffer.from(chunk);
}

/** Inflates gzip, or the bare deflate data of a zip entry, on the thread pool. */
export async function* inflate(
  source: ByteSource,
  framing: 'gzip' | 'raw',
  label: string,
): AsyncGenerator<Buffer, void> {
  const { createGunzip, createInflateRaw } = await import('node:zlib');
  const { pipeline, Readable } = await import('node:stream');
  const options = { chunkSize: OUTPUT_BYTES, readableHighWaterMark: 4 * OUTPUT_BYTES };
  const decoder = (framing === 'gzip' ? createGunzip : createInflateRaw)(options);
  try {
    // A failure on either side destroys the decoder, and so comes out of the iteration.
    yield* pipeline(Readable.from(copyChunks(source), { objectMode: false }), decoder, () => {});
  } catch (error) {
    throw explainZlib(error, label);
  }
}

export function explainZlib(error: unknown, label: string): SundryError {
  if (error instanceof SundryError) return error;
  if (errorCodeOf(error) === 'Z_BUF_ERROR') return cutShort(label, error);
  return damaged(label, (error as Error).message, error);
}

/**
 * A fresh copy of the package for each stream. One copy decodes a single stream at a time, so a listing that is
 * paused would block all others for good, and it never gives back the memory of its largest dictionary.
 */
function loadXz(): typeof Xz {
  const require = createRequire(import.meta.url);
  const file = require.resolve('xz-decompress');
  const copy = require(file) as typeof Xz;
  delete require.cache[file];
  return copy;
}

export async function* decodeXz(source: ByteSource, label: string): AsyncGenerator<Uint8Array, void> {
  const { XzReadableStream } = loadXz();
  const chunks = copyChunks(source);
  const input = new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        const next = await chunks.next();
        if (next.done) controller.close();
        else controller.enqueue(next.value);
      },
    },
    { highWaterMark: 0 },
  );
  try {
    // Cancelling throws once the decoder has reached the end, and the whole copy is dropped anyway.
    yield* new XzReadableStream(input).values({ preventCancel: true });
  } catch (error) {
    throw explainXz(error, label);
  }
}

/** The decoder's message ends with a number from XZ Embedded's `enum xz_ret`. */
function explainXz(cause: unknown, label: string): SundryError {
  if (cause instanceof SundryError) return cause;
  switch (/\d+$/.exec((cause as Error).message)?.[0]) {
    case '4':
      return new LimitError(XZ_DICTIONARY_LIMIT, label);
    case '6':
      return new UnsupportedError(`${label} uses an xz filter or check that cannot be unpacked`, {
        hint: "pipe it through 'xz -dc' and unpack '-'",
        cause,
      });
    case '8':
      return cutShort(label, cause);
    default:
      return damaged(label, 'invalid xz data', cause);
  }
}
