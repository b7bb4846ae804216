import { daysInMonth } from '../calendar.js';
import { InvalidTimeError, quote } from '../errors.js';
import { MONTH_NAMES, numberOfName, WEEKDAY_NAMES } from '../names.js';
import { CalendarDate } from '../values/calendar-date.js';
import { DateTime } from '../values/date-time.js';
import type { TimeValue } from '../values/kinds.js';
import { warn } from '../warn.js';
import { ABBREVIATIONS } from '../zones/abbreviations.js';
import { parseOffset } from '../zones/fixed.js';
import { findUnit } from './duration.js';
import { type FormName, type Groups, matchForm } from './grammar/compile.js';
import { orderDayAndMonth } from './order.js';
import {
  assemble,
  type ClockParts,
  guessYear,
  parseFraction,
  type Reader,
  type ReadingContext,
  type TimeParts,
  widenYear,
} from './parts.js';

/** One that we do not know may be the reading zone's own, but not if it is a plain word. */
function isAbbreviation(word: string): boolean {
  return /^(utc?|gmt)$/i.test(word) || word.toUpperCase() in ABBREVIATIONS || !/^.[a-z]*$/.test(word);
}

function readClock({ hour, minute, second, fraction, half, named }: Groups): ClockParts | undefined {
  if (named) return { hour: /^noon/i.test(named) ? 12 : 0, minute: 0, second: 0, microsecond: 0 };
  if (hour === undefined) return undefined;
  const afternoon = half === undefined ? undefined : /p/i.test(half);
  // Programs that print `%H:%M %p` write `20:30 PM` and `00:30 AM`.
  const agrees = minute !== undefined && (afternoon ? Number(hour) > 12 : Number(hour) === 0);
  return {
    hour: Number(hour),
    minute: Number(minute ?? 0),
    second: Number(second ?? 0),
    microsecond: fraction ? parseFraction(fraction) : 0,
    afternoon: agrees ? undefined : afternoon,
  };
}

/** What brackets hold is the zone, or must fit it. Only beside a zone can a name in parentheses be a remark. */
function readEnclosed(text: string, parts: TimeParts, isRemark: boolean): void {
  const offset = parseOffset(text);
  const hasZone = (parts.offset ?? parts.abbreviation ?? parts.longName ?? parts.zoneName) !== undefined;
  if (offset !== undefined && isRemark) {
    const own = parts.offset ?? parts.abbreviation ?? text;
    if ((/^(Z|UTC?|GMT)$/i.test(own) ? 0 : (parseOffset(own) ?? offset)) !== offset)
      throw new InvalidTimeError(`${own} is not ${text}`);
    parts.offset ??= text;
  } else if (isRemark && hasZone && !/^[A-Z][a-z]+\/[A-Z]/.test(text)) {
    return;
  } else if (!hasZone && /^[a-z]{2,5}$/i.test(text) && isAbbreviation(text)) {
    parts.abbreviation = text;
  } else if (!hasZone && / time\b/i.test(text)) {
    parts.longName = text;
  } else if (!isRemark || text.includes('/')) {
    parts.zoneName ??= text;
  } else {
    throw new InvalidTimeError(`${quote(text)} is not a zone`, {
      hint: 'leave it out, or give an IANA name such as Europe/Paris',
    });
  }
}

function readOffset({ offset, offsetMinutes }: Groups): string | undefined {
  if (offsetMinutes === undefined) return offset?.replace(/^\\u002b/i, '+');
  const minutes = Math.abs(Number(offsetMinutes));
  return `${offsetMinutes[0]}${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, '0')}`;
}

/** The clock and zone, or nothing if a word after the clock is no zone, as in `+1 day`. */
export function readClockAndZone(groups: Groups): TimeParts | undefined {
  const { abbreviation, longName, remark, bracketed, zoneName } = groups;
  const offset = readOffset(groups);
  if (abbreviation && (!isAbbreviation(abbreviation) || (offset && findUnit(abbreviation)))) return undefined;
  const parts: TimeParts = { clock: readClock(groups), offset, abbreviation, longName, zoneName };
  if (bracketed !== undefined) readEnclosed(bracketed, parts, false);
  // Our own `text` format ends so.
  if (remark !== undefined && remark !== 'DST') readEnclosed(remark.trim(), parts, true);
  return parts;
}

/** The input format of a text that a spreadsheet may have written for a month and a year, such as `Mar-24`. */
function monthAndYearFormat(text: string): string | undefined {
  const [, mark, first] = /^[a-z]+([-/.]?)\d\d$/i.exec(text) ?? /^\d\d([-/.]?)([a-z]+)$/i.exec(text) ?? [];
  return mark === undefined ? undefined : first ? `%y${mark}%b` : `%b${mark}%y`;
}

function readWithoutYear(text: string, month: number, day: number, context: ReadingContext): CalendarDate {
  const [year, format] = [guessYear(month, day, context), monthAndYearFormat(text)];
  if (!format) return CalendarDate.of(year, month, day);
  const hint = `if it is a month and a year, give the input format '${format}'`;
  if (day < 1 || day > daysInMonth(year, month))
    throw new InvalidTimeError(`the month has no day ${day}`, { hint });
  const date = CalendarDate.of(year, month, day);
  warn(`${quote(text)} is ambiguous, and was read as ${date.toString()}; ${hint}`, context);
  return date;
}

function readDate(text: string, groups: Groups, context: ReadingContext): CalendarDate | undefined {
  const { shortYear, week, dayOfYear, monthName } = groups;
  const year = groups.year ? Number(groups.year) + 0 : shortYear ? widenYear(Number(shortYear)) : undefined;
  if (week) return CalendarDate.fromWeekDate(year!, Number(week), Number(groups.dayOfWeek ?? 1));
  if (dayOfYear) return CalendarDate.fromDayOfYear(year!, Number(dayOfYear));
  if (groups.first) return CalendarDate.of(year!, ...orderDayAndMonth(text, groups, context));
  if (!monthName && !groups.month) return undefined;

  const month = monthName ? numberOfName(MONTH_NAMES, monthName) : Number(groups.month);
  const day = Number(groups.day ?? 1);
  return year === undefined ? readWithoutYear(text, month, day, context) : CalendarDate.of(year, month, day);
}

function readGroups(text: string, groups: Groups, context: ReadingContext): TimeValue | undefined {
  const { unixMilliseconds, offset, weekday, monthName } = groups;
  if (
    (weekday && !numberOfName(WEEKDAY_NAMES, weekday)) ||
    (monthName && !numberOfName(MONTH_NAMES, monthName))
  )
    return undefined;
  if (unixMilliseconds) return DateTime.fromUnixMilliseconds(BigInt(unixMilliseconds), offset ?? 'UTC');
  const parts = readClockAndZone(groups);
  if (!parts) return undefined;
  parts.date = readDate(text, groups, context);
  parts.weekday = weekday ? numberOfName(WEEKDAY_NAMES, weekday) : undefined;
  return assemble(parts, context);
}

/** Reads the first of the forms that a text is in. */
export function formReader(forms: readonly FormName[]): Reader {
  return (text, context) => {
    for (const form of forms) {
      const groups = matchForm(form, text);
      const value = groups && readGroups(text, groups, context);
      if (value) return value;
    }
    return undefined;
  };
}
