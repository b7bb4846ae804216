import { IllegalArgumentError } from '../../errors/index.js';

export const TIMEOUT = 'Number timeout = Infinity';

/** From a script's seconds to the library's milliseconds, where `undefined` means no limit. */
export function toMilliseconds(seconds: number): number | undefined {
  if (!(seconds >= 0)) throw new IllegalArgumentError(`the timeout must be 0 or more, not ${seconds}`);
  return seconds === Infinity ? undefined : Math.ceil(seconds * 1000);
}
