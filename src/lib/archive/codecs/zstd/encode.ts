import { abortable } from '../../../io/index.js';
import type { BlockEncoder } from '../block-output.js';
import { Lanes } from '../lanes.js';
import type { FrameTask } from './compressor.js';

/** From here on a level has a window of 8 MiB, takes some 90 MB a thread, and is too slow for the calling one. */
const STRONG_LEVEL = 13;

function lazyCompressor(): (task: FrameTask) => Promise<FrameTask> {
  const loading = import('./compressor.js').then(({ frameCompressor }) => frameCompressor());
  return async (task) => (await loading)(task);
}

/** Compresses each block as a frame of its own, side by side. The result does not depend on the number of threads. */
export function zstdEncoder(level: number, signal: AbortSignal | undefined): BlockEncoder {
  const strong = level >= STRONG_LEVEL;
  const blockBytes = (strong ? 16 : 4) * 2 ** 20;
  const lanes = new Lanes('zstd-encode', lazyCompressor, strong ? 2 : 4);
  /** By block: each is in use for just as long as its block. */
  const buffers = new Map<ArrayBufferLike, ArrayBuffer>();

  return {
    depth: 2 * lanes.most,
    blockBytes,
    async encode(block, last) {
      const small = last && buffers.size === 0 && block.length <= (strong ? 2 ** 18 : blockBytes);
      // zstd never adds more than a 256th and a header.
      const buffer = buffers.get(block.buffer) ?? new ArrayBuffer(blockBytes + (blockBytes >> 8) + 128);
      buffers.set(block.buffer, buffer);
      block.copy(new Uint8Array(buffer));
      const lane = small ? lanes.local : lanes.pick();
      const frame = await abortable(lane.run({ buffer, length: block.length, level }, [buffer]), signal);
      buffers.set(block.buffer, frame.buffer);
      return [new Uint8Array(frame.buffer, 0, frame.length)];
    },
    close: () => lanes.close(),
  };
}
