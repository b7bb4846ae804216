import type { ByteReader } from './byte-reader.js';
import type { DecodeContext } from './context.js';
import type { Compression } from './signatures.js';

/** Less input than this is mostly decoded before a thread has started. */
const BYTES_FOR_THREADS = 256 * 1024;

/**
 * Decompresses all that is left of a reader. Each codec is loaded when it is first needed.
 *
 * @param promptly Give output as soon as there is any, and so stay on this thread, where otherwise the first
 *   256 KiB are awaited to see if the input is large.
 */
export async function* decode(
  format: Compression,
  reader: ByteReader,
  context: DecodeContext,
  promptly = false,
): AsyncGenerator<Uint8Array, void> {
  if (format === 'gzip') return yield* (await import('./gzip/decode.js')).decodeGzip(reader, context);
  if (format === 'bzip2') return yield* (await import('./bzip2/decode.js')).decodeBzip2(reader, context);
  if (format === 'brotli') return yield* (await import('./brotli.js')).decodeBrotli(reader, context);

  const threaded = !promptly && (await reader.peek(BYTES_FOR_THREADS)).length === BYTES_FOR_THREADS;
  const units =
    format === 'xz'
      ? (await import('./xz/blocks.js')).readXzUnits(reader, context)
      : (await import('./zstd/frames.js')).readZstdUnits(reader, context);
  if (format === 'zstd' && threaded) {
    const { decodeZstdNatively, hasNativeZstd } = await import('./zstd/native.js');
    if (hasNativeZstd() && (yield* decodeZstdNatively(units, context))) return;
  }
  yield* (await import('./decode-runs.js')).decodeRuns(units, context, threaded);
}
