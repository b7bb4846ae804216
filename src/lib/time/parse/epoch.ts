import { TimeOverflowError } from '../errors.js';
import { parseRatio, roundRatio } from '../ratio.js';
import { DateTime } from '../values/date-time.js';
import { toZone } from '../zones/find.js';
import type { ReadingOptions } from './parts.js';

/** The formats that count from 1970, with the nanoseconds in each unit. */
const UNITS = {
  unix: [1_000_000_000n, 'seconds'],
  'unix-ms': [1_000_000n, 'milliseconds'],
  'unix-us': [1000n, 'microseconds'],
  'unix-ns': [1n, 'nanoseconds'],
} as const;

export type EpochFormat = keyof typeof UNITS;

/** Names the unit in which a count is a time near our own. */
export function adviseOnCount(text: string): string {
  const digits = text.replace(/[.,].*/, '').length;
  // In nanoseconds, these would be in 1973 or 1974.
  if (digits === 18 && /^1[1-4]/.test(text))
    return 'it looks like a Windows FILETIME; give the input format filetime';
  const format = (Object.keys(UNITS) as EpochFormat[])[Math.max(0, Math.floor((digits - 9) / 3))];
  if (!format) return 'it is too long for Unix time';
  const advice = format === 'unix' ? `write @SECONDS, as @${text}, or give` : 'give';
  return `it looks like Unix time in ${UNITS[format][1]}; ${advice} the input format ${format}`;
}

/** Reads a count of units since 1970, in which a fraction is exact, as a time in the reading zone. */
export function readEpoch(
  text: string,
  format: EpochFormat,
  { fromZone = 'local' }: ReadingOptions,
): DateTime | undefined {
  if (!/^[+-]?\d+([.,]\d+)?$/.test(text)) return undefined;
  const [numerator, denominator] = parseRatio(text);
  const micros = roundRatio([numerator * UNITS[format][0], denominator * 1000n], 'floor');
  try {
    return DateTime.fromUnixMicroseconds(micros, fromZone);
  } catch (error) {
    if (!(error instanceof TimeOverflowError) || !/^\d/.test(text)) throw error;
    throw new TimeOverflowError(error.message, { hint: adviseOnCount(text) });
  }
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
