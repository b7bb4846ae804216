import {
  daysInMonth,
  daysInYear,
  firstWeekStart,
  isLeapYear,
  packEpochDay,
  toEpochDay,
  weekdayOf,
  weekOfYear,
} from '../calendar.js';
import { Value } from './value.js';

export const Weekday = {
  Monday: 1,
  Tuesday: 2,
  Wednesday: 3,
  Thursday: 4,
  Friday: 5,
  Saturday: 6,
  Sunday: 7,
} as const;

export interface WeekDate {
  /** Near New Year this may differ from the calendar year. */
  year: number;
  week: number;
  weekday: number;
}

export const EPOCH_ORDINAL = 719_163;
export const EPOCH_JULIAN_DAY = 2_440_588;

/** What follows from a day of the calendar, for a date and a date-time alike. */
export abstract class Dated extends Value {
  /** Days since 1970-01-01. */
  abstract get epochDay(): number;

  get year(): number {
    return packEpochDay(this.epochDay) >> 9;
  }

  get month(): number {
    return (packEpochDay(this.epochDay) >> 5) & 15;
  }

  get day(): number {
    return packEpochDay(this.epochDay) & 31;
  }

  /** Monday is 1 and Sunday 7. */
  get weekday(): number {
    return weekdayOf(this.epochDay);
  }

  /** Monday is 0 and Sunday 6. */
  get weekdayFromMonday(): number {
    return this.weekday - 1;
  }

  /** Sunday is 0 and Saturday 6. */
  get weekdayFromSunday(): number {
    return this.weekday % 7;
  }

  /** From 1 to 366. */
  get dayOfYear(): number {
    return this.epochDay - toEpochDay(this.year, 1, 0);
  }

  /** The ISO week within the calendar year, from 0 to 53. */
  get weekOfYear(): number {
    return weekOfYear(this.year, this.dayOfYear);
  }

  /** The ISO 8601 week date. */
  get weekDate(): WeekDate {
    const { epochDay, weekday } = this;
    // A week belongs to the year of its Thursday.
    const year = packEpochDay(epochDay - weekday + Weekday.Thursday) >> 9;
    return { year, week: Math.floor((epochDay - firstWeekStart(year)) / 7) + 1, weekday };
  }

  get quarter(): number {
    return Math.ceil(this.month / 3);
  }

  /** The day's number, where 0001-01-01 is 1. */
  get ordinal(): number {
    return this.epochDay + EPOCH_ORDINAL;
  }

  /** The Julian day number, where 2000-01-01 is 2,451,545. */
  get julianDay(): number {
    return this.epochDay + EPOCH_JULIAN_DAY;
  }

  get daysInMonth(): number {
    return daysInMonth(this.year, this.month);
  }

  get daysInYear(): number {
    return daysInYear(this.year);
  }

  get inLeapYear(): boolean {
    return isLeapYear(this.year);
  }
}
