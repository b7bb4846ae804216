import type { Transform } from 'node:stream';
import zlib, { type Zlib } from 'node:zlib';
import { toSundryError } from '../../../errors/index.js';
import { errorCodeOf } from '../../../errors/internal.js';
import { damaged } from '../../errors.js';
import { ByteReader } from '../byte-reader.js';
import type { DecodeContext } from '../context.js';
import type { Unit, ZstdRun } from '../runs.js';
import { windowTooLarge } from '../window.js';
import { CHUNK_OPTIONS, decodeWithZlib } from '../zlib.js';

/* Node has libzstd from 22.15 on, which takes about half the time of the WebAssembly build. */

type CreateStream = (options: {
  chunkSize: number;
  flush?: number;
  params: Record<number, number>;
  pledgedSrcSize?: number;
}) => Transform & Zlib;

const native = zlib as Partial<Record<'createZstdCompress' | 'createZstdDecompress', CreateStream>>;

/** Of `ZSTD_cParameter` and `ZSTD_dParameter`. */
const [COMPRESSION_LEVEL, CHECKSUM_FLAG, WINDOW_LOG_MAX] = [100, 201, 100];
/** Of `ZSTD_EndDirective`. */
const [CONTINUE_FRAME, END_FRAME] = [0, 2];
/** zstd is decoded faster than it is written, so more would only push its output out of the cache. */
const CHUNKS_AHEAD = 3;
/** The reader of frames keeps to the user's limit, which is at most this power of two. */
const LARGEST_WINDOW_LOG = 30;
/** Work that the thread pool has begun cannot be called off, so a slow level gets its input in pieces. */
const SLOW_PIECE_BYTES = 2 ** 18;
/** Blocks are joined up to this size, since each piece costs a trip to the thread pool. */
const BATCH_BYTES = 2 ** 18;
/** Node needs a new stream for each frame, which costs more than it saves where so many average less than this. */
const [SAMPLE_FRAMES, SMALL_FRAME_BYTES] = [16, 2 ** 17];

export function hasNativeZstd(): boolean {
  return native.createZstdCompress !== undefined;
}

/** Compresses frames side by side on the thread pool. */
export class NativeCompressor {
  readonly #level: number;
  readonly #slow: boolean;
  readonly #streams = new Set<Transform>();

  constructor(level: number, slow: boolean) {
    this.#level = level;
    this.#slow = slow;
  }

  async compress(block: Buffer): Promise<Buffer> {
    const stream = native.createZstdCompress!({
      // With room for all of the output, and all of the input in one call, libzstd copies neither.
      chunkSize: block.length + (block.length >> 8) + 128,
      flush: this.#slow ? CONTINUE_FRAME : END_FRAME,
      params: { [COMPRESSION_LEVEL]: this.#level, [CHECKSUM_FLAG]: 1 },
      pledgedSrcSize: block.length,
    });
    const chunks: Buffer[] = [];
    this.#streams.add(stream);
    try {
      await new Promise<void>((resolve, reject) => {
        stream.on('data', (chunk: Buffer) => chunks.push(chunk));
        stream.on('error', (error) => reject(toSundryError(error, 'cannot compress')));
        stream.on('close', () => reject(new Error('the compressor was closed')));
        // The stream is not ended, since that would add an empty frame.
        const finish = (error?: Error | null): unknown => error ?? setImmediate(resolve);
        if (!this.#slow) return void stream.write(block, finish);
        for (let at = 0; at < block.length; at += SLOW_PIECE_BYTES)
          stream.write(block.subarray(at, at + SLOW_PIECE_BYTES));
        stream.flush(END_FRAME, finish);
      });
      return chunks.length === 1 ? chunks[0]! : Buffer.concat(chunks);
    } finally {
      this.#streams.delete(stream);
      stream.destroy();
    }
  }

  close(): void {
    for (const stream of this.#streams) stream.destroy();
  }
}

/** The bytes of the frame that starts with `header`. */
async function* frameBytes(header: Unit, units: AsyncIterator<Unit, void>): AsyncGenerator<Buffer, void> {
  const batch = Buffer.allocUnsafe(2 * BATCH_BYTES);
  let used = 0;
  for (let unit = header; ; unit = (await units.next()).value!) {
    batch.set(unit.input, used);
    used += unit.input.length;
    if (!unit.last && used < BATCH_BYTES) continue;
    yield batch.subarray(0, used);
    if (unit.last) return;
    used = 0;
  }
}

/**
 * Gives Node one frame at a time, since its decoder stops after the first and takes a cut one for whole.
 *
 * @returns Whether it reached the end. If the frames prove small, it stops between two, and leaves the rest of `units`.
 */
export async function* decodeZstdNatively(
  units: AsyncGenerator<Unit, void>,
  context: DecodeContext,
): AsyncGenerator<Buffer, boolean> {
  for (
    let [frames, bytes] = [0, 0];
    frames < SAMPLE_FRAMES || bytes >= frames * SMALL_FRAME_BYTES;
    frames++
  ) {
    const next = await units.next();
    if (next.done) return true;
    const { label, window, capped } = next.value.run as ZstdRun;
    const decoder = native.createZstdDecompress!({
      chunkSize: Math.min(CHUNK_OPTIONS.chunkSize, 2 ** 14 + window),
      params: { [WINDOW_LOG_MAX]: LARGEST_WINDOW_LOG },
    });
    let [total, decoded] = [0, 0];
    decoder.on('data', (chunk: Buffer) => (decoded += chunk.length));
    try {
      for await (const chunk of decodeWithZlib(
        new ByteReader(frameBytes(next.value, units), context),
        decoder,
        label,
        CHUNKS_AHEAD,
      )) {
        if ((total += chunk.length) > window && capped) throw windowTooLarge(window, label);
        yield chunk;
      }
      bytes += total;
    } catch (error) {
      const code = errorCodeOf((error as Error).cause);
      if (!code?.startsWith('ZSTD_')) throw error;
      // The output of the step that failed is not known, and may be anything up to a whole chunk.
      if (capped && decoded + CHUNK_OPTIONS.chunkSize > window) throw windowTooLarge(window, label);
      throw damaged(
        label,
        code.endsWith('checksum_wrong') ? 'the zstd data fails its checksum' : 'invalid zstd data',
      );
    }
  }
  return false;
}
