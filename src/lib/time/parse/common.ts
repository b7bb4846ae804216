import { DAY_SECONDS, daysInMonth, toEpochDay } from '../calendar.js';
import { MONTH_NAMES, WEEKDAY_NAMES } from '../names.js';
import { CalendarDate } from '../values/calendar-date.js';
import { DateTime } from '../values/date-time.js';
import { fixedZone, utcZone } from '../zones/fixed.js';

/*
 * Quick readers for the forms of nearly every line in a stream. They return nothing for any other text, valid or
 * not, which the general readers then judge. So they never refuse, and must agree with those where they accept.
 */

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

/** The year is at `at`. */
function readDay(text: string, at: number, month: number, day: number): number | undefined {
  const year = readPair(text, at) * 100 + readPair(text, at + 2);
  if (year > 9999 || month < 1 || month > 12 || day < 1) return undefined;
  return day <= 28 || day <= daysInMonth(year, month) ? toEpochDay(year, month, day) : undefined;
}

/** Reads `Z`, `GMT`, `±hh:mm` or `±hhmm`, perhaps after a space, up to the end. */
function readZoned(
  text: string,
  start: number,
  end: number,
  wall: number,
  microsecond: number,
): DateTime | undefined {
  const at = text.charCodeAt(start) === SPACE ? start + 1 : start;
  const length = end - at;
  const mark = length > 0 ? text.charCodeAt(at) : 0;
  if (mark === LETTER_Z ? length === 1 : length === 3 && text.startsWith('GMT', at))
    return DateTime.fromInstant(wall, microsecond, utcZone());
  if (mark !== PLUS && mark !== HYPHEN) return undefined;
  if (length !== 5 && (length !== 6 || text.charCodeAt(at + 3) !== COLON)) return undefined;
  const hours = readPair(text, at + 1);
  const minutes = readPair(text, end - 2);
  if (hours > 23 || minutes > 59) return undefined;
  const size = hours * 3600 + minutes * 60;
  const offset = mark === PLUS ? size : 0 - size;
  return DateTime.fromInstant(wall - offset, microsecond, fixedZone(offset));
}

/** Reads `hh:mm:ss`, a fraction and a zone, up to the end. */
function readFromClock(text: string, start: number, end: number, epochDay: number): DateTime | undefined {
  let at = start + 8;
  if (end < at || text.charCodeAt(start + 2) !== COLON || text.charCodeAt(start + 5) !== COLON)
    return undefined;
  const hour = readPair(text, start);
  const minute = readPair(text, start + 3);
  const second = readPair(text, start + 6);
  if (hour > 23 || minute > 59 || second > 59) return undefined;
  const wall = epochDay * DAY_SECONDS + hour * 3600 + minute * 60 + second;

  let microsecond = 0;
  const mark = at < end ? text.charCodeAt(at) : 0;
  if (mark === DOT || mark === COMMA) {
    for (let weight = 100_000, digit; ++at < end; weight = (weight / 10) | 0) {
      if ((digit = text.charCodeAt(at) - ZERO) >>> 0 > 9) break;
      microsecond += digit * weight;
    }
    if (at === start + 9) return undefined;
  }
  return at === end ? DateTime.fromWall(wall, microsecond) : readZoned(text, at, end, wall, microsecond);
}

function readYearFirst(text: string, start: number, end: number): CalendarDate | DateTime | undefined {
  const epochDay = readDay(text, start, readPair(text, start + 5), readPair(text, start + 8));
  if (epochDay === undefined) return undefined;
  if (end === start + 10) return CalendarDate.fromEpochDay(epochDay);
  const separator = text.charCodeAt(start + 10);
  return separator === LETTER_T || separator === SPACE
    ? readFromClock(text, start + 11, end, epochDay)
    : undefined;
}

/** Compares the first three letters without cutting a string. */
function isNameAt(text: string, at: number, name: string): boolean {
  return text[at] === name[0] && text[at + 1] === name[1] && text[at + 2] === name[2];
}

function readDayFirst(text: string): DateTime | undefined {
  if (!/^(?:\w{3}, )?\d\d[ /]\w{3}[ /]\d{4}[ :]/.test(text)) return undefined;
  const at = text.charCodeAt(3) === COMMA ? 5 : 0;
  const month = MONTH_NAMES.findIndex((name) => isNameAt(text, at + 3, name)) + 1;
  const epochDay = readDay(text, at + 7, month, readPair(text, at));
  const time = epochDay === undefined ? undefined : readFromClock(text, at + 12, text.length, epochDay);
  return time && (at === 0 || isNameAt(text, 0, WEEKDAY_NAMES[time.weekday - 1]!)) ? time : undefined;
}

/** Reads `2024-03-10`, `2024-03-10T12:00:00.5+01:00`, and the dates of RFC 2822, HTTP and Apache. */
export function readCommonForm(
  text: string,
  start = 0,
  end = text.length,
): CalendarDate | DateTime | undefined {
  if (end - start < 10) return undefined;
  return text.charCodeAt(start + 4) === HYPHEN && text.charCodeAt(start + 7) === HYPHEN
    ? readYearFirst(text, start, end)
    : readDayFirst(text.slice(start, end));
}
