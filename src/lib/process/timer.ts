import { IllegalArgumentError } from '../errors/index.js';

export function checkMilliseconds(options: Record<string, number | undefined>): void {
  for (const [argument, value = 0] of Object.entries(options))
    if (!(value >= 0)) throw new IllegalArgumentError('it must be 0 or more milliseconds', { argument });
}
