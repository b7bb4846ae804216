import { checkField, InvalidTimeError, TimeOverflowError } from './errors.js';
import { MONTH_NAMES } from './names.js';

/*
 * The proleptic Gregorian calendar on integers. An "epoch day" counts from 1970-01-01. The conversions start the
 * year in March, which puts the leap day last, and shift it by whole 400-year cycles so that nothing is negative.
 */
export const MIN_YEAR = -9999;
export const MAX_YEAR = 9999;
export const MIN_EPOCH_DAY = -4_371_587;
export const MAX_EPOCH_DAY = 2_932_896;
export const MEAN_MONTH_DAYS = 30.436875;
export const DAY_SECONDS = 86_400;
export const SECOND_MICROS = 1_000_000;

const CYCLE_DAYS = 146_097;
const SHIFT_YEARS = 12_000;
const SHIFT_DAYS = 719_468 + (SHIFT_YEARS / 400) * CYCLE_DAYS;

/** The remainder with the divisor's sign. */
export function modulo(value: number, divisor: number): number {
  return value - Math.floor(value / divisor) * divisor;
}

export function isLeapYear(year: number): boolean {
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
}

export function daysInYear(year: number): number {
  return isLeapYear(year) ? 366 : 365;
}

/** A month outside 1 to 12 is an `IllegalArgumentError`. */
export function daysInMonth(year: number, month: number): number {
  checkField('month', month, 1, 12);
  if (month === 2) return isLeapYear(year) ? 29 : 28;
  return 30 + ((month + (month >> 3)) & 1);
}

export function toEpochDay(year: number, month: number, day: number): number {
  const years = year + SHIFT_YEARS - (month <= 2 ? 1 : 0);
  const centuries = (years / 100) | 0;
  const dayOfYear = (((153 * (month + (month <= 2 ? 9 : -3)) + 2) / 5) | 0) + day - 1;
  return years * 365 + (years >> 2) - centuries + (centuries >> 2) + dayOfYear - SHIFT_DAYS;
}

/** The date as one small integer, `year << 9 | month << 5 | day`, which costs no allocation. */
export function packEpochDay(epochDay: number): number {
  const quarters = (4 * (epochDay + SHIFT_DAYS) + 3) | 0;
  const centuries = (quarters / CYCLE_DAYS) | 0;
  const rest = (quarters - centuries * CYCLE_DAYS) | 3;
  const years = (rest / 1461) | 0;
  const dayOfYear = (rest - years * 1461) >> 2;
  const months = ((5 * dayOfYear + 2) / 153) | 0;
  const day = dayOfYear - (((153 * months + 2) / 5) | 0) + 1;
  const next = months >= 10 ? 1 : 0;
  return ((centuries * 100 + years + next - SHIFT_YEARS) << 9) | ((months + 3 - 12 * next) << 5) | day;
}

export function yearAt(seconds: number): number {
  return packEpochDay(Math.floor(seconds / DAY_SECONDS)) >> 9;
}

/** Monday is 1. */
export function weekdayOf(epochDay: number): number {
  return modulo(epochDay + 3, 7) + 1;
}

/** The Monday of a year's first ISO week, which is the week of 4 January. */
export function firstWeekStart(year: number): number {
  const fourth = toEpochDay(year, 1, 4);
  return fourth - weekdayOf(fourth) + 1;
}

/** The ISO week counted within the calendar year: 0 before week 1, and 53 where ISO starts the next year. */
export function weekOfYear(year: number, dayOfYear: number): number {
  checkField('year', year, MIN_YEAR, MAX_YEAR);
  checkField('day of the year', dayOfYear, 1, daysInYear(year));
  return Math.floor((toEpochDay(year, 1, dayOfYear) - firstWeekStart(year)) / 7) + 1;
}

/** {@link toEpochDay} for fields that came from outside. */
export function checkDate(year: number, month: number, day: number): number {
  checkField('year', year, MIN_YEAR, MAX_YEAR);
  const length = daysInMonth(year, month);
  if (day > length) throw new InvalidTimeError(`${MONTH_NAMES[month - 1]} ${year} has only ${length} days`);
  checkField('day', day, 1, length);
  return toEpochDay(year, month, day);
}

/** Returns the second of the day. */
export function checkClock(hour: number, minute: number, second: number, microsecond: number): number {
  checkField('hour', hour, 0, 23);
  checkField('minute', minute, 0, 59);
  checkField('second', second, 0, 59);
  checkField('microsecond', microsecond, 0, SECOND_MICROS - 1);
  return hour * 3600 + minute * 60 + second;
}

export function checkEpochDay(epochDay: number): void {
  if (epochDay >= MIN_EPOCH_DAY && epochDay <= MAX_EPOCH_DAY) return;
  throw new TimeOverflowError(`the time is outside the years ${MIN_YEAR} to ${MAX_YEAR}`);
}

/** Moves by months, stopping at the end of a shorter month, and then by days. */
export function moveEpochDay(epochDay: number, months: number, days: number): number {
  if (months === 0) return epochDay + days;
  const packed = packEpochDay(epochDay);
  const total = (packed >> 9) * 12 + ((packed >> 5) & 15) - 1 + months;
  const [year, month] = [Math.floor(total / 12), modulo(total, 12) + 1];
  if (year <= -SHIFT_YEARS || year >= SHIFT_YEARS) return year * Infinity;
  return toEpochDay(year, month, Math.min(packed & 31, daysInMonth(year, month))) + days;
}
