import { DAY_SECONDS, daysInMonth, toEpochDay } from '../calendar.js';
import { DateTime } from '../values/date-time.js';
import { fixedZone, utcZone } from '../zones/fixed.js';

const SPACE = 0x20;
const PLUS = 0x2b;
const COMMA = 0x2c;
const HYPHEN = 0x2d;
const DOT = 0x2e;
const ZERO = 0x30;
const COLON = 0x3a;
const LETTER_T = 0x54;
const LETTER_Z = 0x5a;

/** Fails every range check that a pair of digits meets. */
const NOT_DIGITS = 1 << 16;

function readPair(text: string, at: number): number {
  const tens = text.charCodeAt(at) - ZERO;
  const ones = text.charCodeAt(at + 1) - ZERO;
  return tens >>> 0 <= 9 && ones >>> 0 <= 9 ? tens * 10 + ones : NOT_DIGITS;
}

/**
 * Reads `YYYY-MM-DDThh:mm:ss[.fff][Z|±hh:mm]`, the form of nearly every line in a stream, without a regular
 * expression. It returns nothing for any other text, valid or not, which the general readers then judge.
 */
export function readCommonForm(text: string): DateTime | undefined {
  const { length } = text;
  if (length < 19 || text.charCodeAt(4) !== HYPHEN || text.charCodeAt(7) !== HYPHEN) return undefined;
  const separator = text.charCodeAt(10);
  if (separator !== LETTER_T && separator !== SPACE) return undefined;
  if (text.charCodeAt(13) !== COLON || text.charCodeAt(16) !== COLON) return undefined;

  const year = readPair(text, 0) * 100 + readPair(text, 2);
  const month = readPair(text, 5);
  const day = readPair(text, 8);
  const hour = readPair(text, 11);
  const minute = readPair(text, 14);
  const second = readPair(text, 17);
  if (year > 9999 || month < 1 || month > 12 || day < 1 || hour > 23 || minute > 59 || second > 59)
    return undefined;
  if (day > 28 && day > daysInMonth(year, month)) return undefined;
  const wall = toEpochDay(year, month, day) * DAY_SECONDS + hour * 3600 + minute * 60 + second;
  if (length === 19) return DateTime.fromWall(wall, 0);

  let at = 19;
  let microsecond = 0;
  let mark = text.charCodeAt(at);
  if (mark === DOT || mark === COMMA) {
    for (let weight = 100_000; ++at < length; weight = (weight / 10) | 0) {
      mark = text.charCodeAt(at);
      if ((mark - ZERO) >>> 0 > 9) break;
      microsecond += (mark - ZERO) * weight;
    }
    if (at === 20) return undefined;
    if (at === length) return DateTime.fromWall(wall, microsecond);
  }

  if (mark === LETTER_Z)
    return at + 1 === length ? DateTime.fromInstant(wall, microsecond, utcZone()) : undefined;
  if ((mark !== PLUS && mark !== HYPHEN) || at + 6 !== length || text.charCodeAt(at + 3) !== COLON)
    return undefined;
  const hours = readPair(text, at + 1);
  const minutes = readPair(text, at + 4);
  if (hours > 23 || minutes > 59) return undefined;
  const size = hours * 3600 + minutes * 60;
  const offset = mark === PLUS ? size : 0 - size;
  return DateTime.fromInstant(wall - offset, microsecond, fixedZone(offset));
}
