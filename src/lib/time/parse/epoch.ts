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
  if (!/^[+-]?\d+([.,]\d+)?$/.test(text)) return undefined;
  return DateTime.fromUnixMicroseconds(
    roundRatio(scaleRatio(parseRatio(text), unitMicros), 'floor'),
    fromZone,
  );
}

/** The quick reader for `@SECONDS`. Up to 11 digits are within the calendar, and exact without big integers. */
export function readWholeSeconds(
  text: string,
  start: number,
  { fromZone = 'local' }: ReadingOptions,
): DateTime | undefined {
  if (text.length <= start || text.length > start + 11) return undefined;
  let seconds = 0;
  for (let at = start; at < text.length; at++) {
    const digit = text.charCodeAt(at) - 0x30;
    if (digit < 0 || digit > 9) return undefined;
    seconds = seconds * 10 + digit;
  }
  return DateTime.fromInstant(seconds, 0, toZone(fromZone));
}
