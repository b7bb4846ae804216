import { addTime } from './arithmetic/add.js';
import { diffIn } from './arithmetic/diff.js';
import { MAX_YEAR } from './calendar.js';
import { checkField } from './errors.js';
import { roundRatio, toRatio } from './ratio.js';
import type { TimeUnit } from './units.js';
import { CalendarDate } from './values/calendar-date.js';
import { DateTime } from './values/date-time.js';
import { dateOf, timeOf, type TimeValue } from './values/kinds.js';
import { TimeOfDay } from './values/time-of-day.js';

/** Adds a count that is first rounded to the nearest whole unit, halves away from zero. */
export function addRounded(start: TimeValue, count: number, unit: TimeUnit): TimeValue {
  return addTime(start, { [unit]: roundRatio(toRatio(count), 'nearest') });
}

/** {@link addRounded} for days. */
export function addDays(start: TimeValue, days: number): TimeValue {
  return addRounded(start, days, 'days');
}

/** {@link addRounded} for hours. */
export function addHours(start: TimeValue, hours: number): TimeValue {
  return addRounded(start, hours, 'hours');
}

/** {@link addRounded} for minutes. */
export function addMinutes(start: TimeValue, minutes: number): TimeValue {
  return addRounded(start, minutes, 'minutes');
}

/** {@link addRounded} for seconds. */
export function addSeconds(start: TimeValue, seconds: number): TimeValue {
  return addRounded(start, seconds, 'seconds');
}

/** {@link addRounded} for milliseconds. */
export function addMillis(start: TimeValue, milliseconds: number): TimeValue {
  return addRounded(start, milliseconds, 'milliseconds');
}

/** {@link diffIn} for the nearest whole number of days. */
export function diffDays(from: TimeValue, to: TimeValue): number {
  return diffIn(from, to, 'days');
}

/** {@link diffIn} for the nearest whole number of hours. */
export function diffHours(from: TimeValue, to: TimeValue): number {
  return diffIn(from, to, 'hours');
}

/** {@link diffIn} for the nearest whole number of minutes. */
export function diffMinutes(from: TimeValue, to: TimeValue): number {
  return diffIn(from, to, 'minutes');
}

/** {@link diffIn} for the nearest whole number of seconds. */
export function diffSeconds(from: TimeValue, to: TimeValue): number {
  return diffIn(from, to, 'seconds');
}

/** {@link diffIn} for the nearest whole number of milliseconds. */
export function diffMillis(from: TimeValue, to: TimeValue): number {
  return diffIn(from, to, 'milliseconds');
}

/** A date in the years 1 to 9999. */
export function makeDate(year: number, month: number, day: number): CalendarDate {
  checkField('year', year, 1, MAX_YEAR);
  return CalendarDate.of(year, month, day);
}

/** A time of day whose last field is the millisecond. */
export function makeTimeOfDay(hour: number, minute: number, second = 0, millisecond = 0): TimeOfDay {
  checkField('millisecond', millisecond, 0, 999);
  return TimeOfDay.of(hour, minute, second, millisecond * 1000);
}

/** The date and zone of one value with the time of day of another. */
export function makeTime(date: TimeValue, timeOfDay: TimeValue = TimeOfDay.min): DateTime {
  const wall = DateTime.combine(dateOf(date), timeOf(timeOfDay));
  return date.zone ? wall.attachZone(date.zone) : wall;
}
