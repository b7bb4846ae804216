import { IllegalArgumentError, LimitError } from '../../errors/index.js';
import { WINDOW_LIMIT } from '../limits.js';
import type { DecodeContext } from './context.js';

/** What a 32-bit WebAssembly module can hold. */
const LARGEST_WINDOW = 2 ** 30;
const SMALLEST_WINDOW = 2 ** 20;

export function checkMaxWindow(maxWindow: number | undefined): void {
  if (maxWindow === undefined || (maxWindow >= SMALLEST_WINDOW && maxWindow <= LARGEST_WINDOW)) return;
  throw new IllegalArgumentError(`a window of ${maxWindow} bytes is not from 1 MiB to 1 GiB`, {
    argument: 'maxWindow',
  });
}

/**
 * The limit on a window, as a power of two. Data may state a larger one, as `zstd --long=31` does in a pipe,
 * and is refused only once it has given that much output.
 */
export function windowLimit({ maxWindow = WINDOW_LIMIT.max }: DecodeContext): number {
  return 2 ** Math.floor(Math.log2(maxWindow));
}

export function windowTooLarge(max: number, label: string): LimitError {
  const { flag, ...fixed } = WINDOW_LIMIT;
  return new LimitError({ ...fixed, max, ...(max < LARGEST_WINDOW && { flag }) }, label);
}
