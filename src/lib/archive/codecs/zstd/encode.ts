import { abortable, WorkerPool } from '../../../io/index.js';
import type { BlockEncoder } from '../block-output.js';
import { release } from '../release.js';
import type { FrameTask } from './compressor.js';
import { hasNativeZstd, NativeCompressor } from './native.js';

/** From here on a level has a window of 8 MiB, takes some 90 MB a thread, and is too slow for the calling one. */
const STRONG_LEVEL = 13;

function lazyCompressor(): (task: FrameTask) => Promise<FrameTask> {
  let loading: Promise<(task: FrameTask) => Promise<FrameTask>> | undefined;
  return async (task) =>
    (await (loading ??= import('./compressor.js').then(({ frameCompressor }) => frameCompressor())))(task);
}

/**
 * Compresses each block as a frame of its own, side by side. The result does not depend on the number of threads.
 *
 * @param reproducible Whether to use our own build of libzstd even where Node has one, whose version varies.
 */
export function zstdEncoder(
  level: number,
  signal: AbortSignal | undefined,
  reproducible: boolean,
): BlockEncoder {
  const strong = level >= STRONG_LEVEL;
  const blockBytes = (strong ? 16 : 4) * 2 ** 20;
  const pool = new WorkerPool<FrameTask, FrameTask>({
    worker: 'zstd-encode',
    perform: lazyCompressor(),
    maxWorkers: strong ? 2 : 4,
    moved: ({ buffer }) => [buffer],
  });
  if (hasNativeZstd() && !reproducible) {
    const native = new NativeCompressor(level, strong);
    return {
      depth: pool.laneCount + 1,
      blockBytes,
      framed: true,
      encode: async (block) => [await abortable(native.compress(block), signal)],
      recycle: (chunk) => release(chunk.buffer),
      close: () => Promise.resolve(native.close()),
    };
  }
  /** By block: each is in use for just as long as its block. */
  const buffers = new Map<ArrayBufferLike, ArrayBuffer>();

  return {
    depth: 2 * pool.laneCount,
    blockBytes,
    framed: true,
    async encode(block, last) {
      const small = last && buffers.size === 0 && block.length <= (strong ? 2 ** 18 : blockBytes);
      // zstd never adds more than a 256th and a header.
      const buffer = buffers.get(block.buffer) ?? new ArrayBuffer(blockBytes + (blockBytes >> 8) + 128);
      buffers.set(block.buffer, buffer);
      block.copy(new Uint8Array(buffer));
      const lane = small ? pool.localLane : pool.lane();
      const frame = await abortable(lane({ buffer, length: block.length, level }), signal);
      buffers.set(block.buffer, frame.buffer);
      return [new Uint8Array(frame.buffer, 0, frame.length)];
    },
    close: () => pool.kill(),
  };
}
