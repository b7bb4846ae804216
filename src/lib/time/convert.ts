import { DateTime } from './values/date-time.js';
import { type TimeValue, toDateTime, toZoned, type ZoneOptions } from './values/kinds.js';
import { toZone, type ZoneLike } from './zones/find.js';
import { resolveWall } from './zones/resolve.js';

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
  const { zone, fromZone } = options;
  if (zone === undefined) return fromZone === undefined ? value : toZoned(value, options);
  // This is `toZoned(value).toZone(zone)` without the value in between, which a stream would pay for on every line.
  const time = toDateTime(value, options);
  const seconds = time.zone
    ? time.position
    : resolveWall(toZone(fromZone ?? 'local'), time.wall, options.disambiguate);
  return DateTime.fromInstant(seconds, time.microsecond, toZone(zone));
}
