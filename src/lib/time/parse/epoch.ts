import { parseRatio, roundRatio, scaleRatio } from '../ratio.js';
import { DateTime } from '../values/date-time.js';
import { toZone } from '../zones/find.js';
import type { ReadingOptions } from './parts.js';

/** Reads a count of units since 1970, in which a fraction is exact, as a time in the reading zone. */
export function readEpoch(
  text: string,
  unitMicros: bigint,
  { fromZone = 'local' }: ReadingOptions,
): DateTime | undefined {
  // These are within the calendar, and exact without big integers.
  if (unitMicros === 1_000_000n && /^\d{1,11}$/.test(text))
    return DateTime.fromInstant(Number(text), 0, toZone(fromZone));
  if (!/^[+-]?\d+([.,]\d+)?$/.test(text)) return undefined;
  return DateTime.fromUnixMicroseconds(
    roundRatio(scaleRatio(parseRatio(text), unitMicros), 'floor'),
    fromZone,
  );
}
