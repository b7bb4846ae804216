import { IllegalArgumentError } from '../../errors/index.js';
import type { BlockEncoder } from './block-output.js';

/** All that is compressed. */
export type WrittenCompression = 'gzip' | 'zstd' | 'brotli';

const LEVELS: Record<WrittenCompression, [least: number, usual: number, most: number]> = {
  gzip: [0, 6, 9],
  zstd: [1, 3, 19],
  brotli: [0, 9, 11],
};

/** Checks a level, or gives the usual one. */
export function levelFor(format: WrittenCompression, level: number | undefined): number {
  const [least, usual, most] = LEVELS[format];
  if (level === undefined) return usual;
  if (Number.isInteger(level) && level >= least && level <= most) return level;
  throw new IllegalArgumentError(`${level} is not a whole number from ${least} to ${most}`, {
    argument: 'level',
  });
}

/** @param reproducible Whether zstd's bytes must not depend on which Node this is. */
export async function loadEncoder(
  format: WrittenCompression,
  level: number,
  signal: AbortSignal | undefined,
  reproducible = false,
): Promise<BlockEncoder> {
  if (format === 'zstd') return (await import('./zstd/encode.js')).zstdEncoder(level, signal, reproducible);
  if (format === 'brotli') return (await import('./brotli.js')).brotliEncoder(level);
  return (await import('./gzip/encode.js')).gzipEncoder(level);
}
