import { type TimeValue, toZoned, type ZoneOptions } from './values/kinds.js';
import type { ZoneLike } from './zones/find.js';

export interface ConvertOptions extends ZoneOptions {
  /** The zone to convert to. Without it a value stays in its own. */
  zone?: ZoneLike | undefined;
}

/**
 * Reads a zoneless value in `fromZone` and converts the result to `zone`. With neither, the value is unchanged.
 *
 * @example
 * convertTime(parseTime('2000-01-01'), { fromZone: 'UTC', zone: 'CET' }); // 2000-01-01T01:00:00+01:00
 */
export function convertTime(value: TimeValue, options: ConvertOptions): TimeValue {
  if (options.zone !== undefined) return toZoned(value, options).toZone(options.zone);
  return options.fromZone === undefined ? value : toZoned(value, options);
}
