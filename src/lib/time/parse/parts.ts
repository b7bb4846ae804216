import { checkClock, DAY_SECONDS, isLeapYear, toEpochDay } from '../calendar.js';
import { InvalidTimeError, quote } from '../errors.js';
import { WEEKDAY_NAMES } from '../names.js';
import type { CalendarDate } from '../values/calendar-date.js';
import { DateTime } from '../values/date-time.js';
import type { TimeValue, ZoneOptions } from '../values/kinds.js';
import { TimeOfDay } from '../values/time-of-day.js';
import { ABBREVIATIONS } from '../zones/abbreviations.js';
import { getZone, toZone } from '../zones/find.js';
import { fixedZone, parseOffset, utcZone } from '../zones/fixed.js';
import type { TimeZone } from '../zones/zone.js';

export interface ReadingOptions extends ZoneOptions {
  /** What `now`, `today` and a missing year are taken from. It needs a zone. Default: the system clock. */
  now?: DateTime | undefined;
}

export interface ClockParts {
  hour: number;
  minute: number;
  second: number;
  microsecond: number;
  /** From an `am` or `pm`. */
  afternoon?: boolean | undefined;
}

/** What a reader found in a text, before it is checked. */
export interface TimeParts {
  date?: CalendarDate | undefined;
  /** Must agree with the date. */
  weekday?: number | undefined;
  clock?: ClockParts | undefined;
  /** `Z`, or digits with a sign. */
  offset?: string | undefined;
  abbreviation?: string | undefined;
  zoneName?: string | undefined;
}

export function currentTime({ now, fromZone = 'local' }: ReadingOptions): DateTime {
  return now ? now.toZone(fromZone) : DateTime.now(fromZone);
}

export interface ReadingContext extends ReadingOptions {
  /** The text is from a log, where a date without a year is in the past. */
  inLog?: boolean | undefined;
}

/** The year of a date that has none: this one, or in a log the last one in which the date came. */
export function guessYear(month: number, day: number, context: ReadingContext): number {
  const today = currentTime(context);
  let { year } = today;
  if (!context.inLog) return year;
  // The log's writer may be a day ahead of us.
  if (toEpochDay(year + 1, month, day) <= today.epochDay + 1) return year + 1;
  if (toEpochDay(year, month, day) > today.epochDay + 1) year--;
  while (month === 2 && day === 29 && !isLeapYear(year)) year--;
  return year;
}

/** Microseconds from the digits after a decimal point. Further digits are cut. */
export function parseFraction(digits = ''): number {
  return Number(digits.slice(0, 6).padEnd(6, '0'));
}

/** As POSIX has it, 69 to 99 are in the 1900s. */
export function widenYear(twoDigits: number): number {
  return twoDigits + (twoDigits < 69 ? 2000 : 1900);
}

/** `24:00` is the end of the day. */
function secondOfDay({ hour, minute, second, microsecond, afternoon }: ClockParts): number {
  if (afternoon !== undefined) {
    if (hour < 1 || hour > 12)
      throw new InvalidTimeError(`the hour must be from 1 to 12 with am or pm, not ${hour}`);
    hour = (hour % 12) + (afternoon ? 12 : 0);
  }
  if (hour === 24 && minute + second + microsecond === 0) return DAY_SECONDS;
  return checkClock(hour, minute, second, microsecond);
}

function offsetZone(text: string): TimeZone {
  const offset = /^z$/i.test(text) ? 0 : parseOffset(text);
  if (offset === undefined) throw new InvalidTimeError(`${quote(text)} is not an offset from UTC`);
  return fixedZone(offset);
}

/** The reading zone's own abbreviations come first, and also tell the two passes of a repeated hour apart. */
function placeByAbbreviation(wall: DateTime, abbreviation: string, options: ReadingOptions): DateTime {
  const name = abbreviation.toUpperCase();
  if (/^(UTC?|GMT|Z)$/.test(name)) return wall.attachZone(utcZone());
  const zone = toZone(options.fromZone ?? 'local');
  for (const disambiguate of ['earlier', 'later'] as const) {
    const candidate = wall.attachZone(zone, { disambiguate });
    if (candidate.wall === wall.wall && candidate.abbreviation!.toUpperCase() === name) return candidate;
  }
  const usual = ABBREVIATIONS[name];
  if (usual) return wall.attachZone(fixedZone(usual[0] * 3600, name));
  throw new InvalidTimeError(`unknown zone abbreviation ${quote(abbreviation)}`);
}

function place(
  wall: DateTime,
  { offset, abbreviation, zoneName }: TimeParts,
  options: ReadingOptions,
): DateTime {
  let placed: DateTime | undefined;
  if (offset !== undefined) placed = wall.attachZone(offsetZone(offset));
  else if (abbreviation !== undefined) placed = placeByAbbreviation(wall, abbreviation, options);
  if (zoneName === undefined) return placed ?? wall;
  if (!placed) return wall.attachZone(zoneName, options);

  const zoned = placed.toZone(getZone(zoneName));
  // `Z` gives only the instant. Other writers round an offset that has seconds to the minute.
  if (zoned.wall === wall.wall || /^z$/i.test(offset ?? '')) return zoned;
  if (Math.abs(zoned.wall - wall.wall) <= 30) return wall.attachZone(zoneName);
  throw new InvalidTimeError(`${zoned.zone!.id} is not at ${offset ?? abbreviation} then`);
}

/** Checks the parts and makes the value of the kind that they amount to. */
export function assemble(parts: TimeParts, options: ReadingOptions): TimeValue {
  const { date, weekday, clock } = parts;
  if (date && weekday && date.weekday !== weekday)
    throw new InvalidTimeError(`${date.toString()} is a ${WEEKDAY_NAMES[date.weekday - 1]}`);
  const zoned = (parts.offset ?? parts.abbreviation ?? parts.zoneName) !== undefined;
  if (date && !clock && !zoned) return date;

  const [seconds, microsecond] = clock ? [secondOfDay(clock), clock.microsecond] : [0, 0];
  if (!date && !zoned) return TimeOfDay.fromMicros((seconds % DAY_SECONDS) * 1e6 + microsecond);
  const epochDay = (date ?? currentTime(options)).epochDay;
  const placed = place(DateTime.fromWall(epochDay * DAY_SECONDS + seconds, microsecond), parts, options);
  return date ? placed : placed.zonedTime;
}
