import type { StatusCriteria } from '../../lib/fs/internal.js';
import { parseSize } from '../flags.js';

/** Reads `+10k` (more than), `-1M` (less than) and `512` (exactly) into the range that meets them all. */
export function parseSizeRange(texts: readonly string[]): StatusCriteria {
  let [minSize, maxSize] = [0, Infinity];
  for (const text of texts) {
    const size = parseSize(text.replace(/^[+-]/, ''));
    if (!text.startsWith('-')) minSize = Math.max(minSize, text.startsWith('+') ? size + 1 : size);
    if (!text.startsWith('+')) maxSize = Math.min(maxSize, text.startsWith('-') ? size - 1 : size);
  }
  return { minSize, maxSize };
}
