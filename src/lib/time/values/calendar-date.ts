import { checkFieldNames } from '../arguments.js';
import {
  checkDate,
  checkEpochDay,
  DAY_SECONDS,
  daysInYear,
  firstWeekStart,
  MAX_EPOCH_DAY,
  MAX_YEAR,
  MIN_EPOCH_DAY,
  MIN_YEAR,
  moveEpochDay,
  SECOND_MICROS,
} from '../calendar.js';
import { readClock } from '../clock.js';
import { checkField, InvalidTimeError } from '../errors.js';
import { writeDate } from '../format/iso.js';
import { render } from '../format/writer.js';
import { toZone, type ZoneLike } from '../zones/find.js';
import { Dated, EPOCH_JULIAN_DAY, EPOCH_ORDINAL } from './dated.js';
import { Duration } from './duration.js';
import { type Amount, Period } from './period.js';
import { hashCounts, type Order, orderOf } from './value.js';

export interface DateFields {
  year: number;
  month: number;
  day: number;
}

/**
 * A day of the proleptic Gregorian calendar, with no time and no zone.
 *
 * @example
 * CalendarDate.of(2005, 1, 1).weekDate; // { year: 2004, week: 53, weekday: 6 }
 */
export class CalendarDate extends Dated {
  readonly #epochDay: number;

  private constructor(epochDay: number) {
    super();
    checkEpochDay(epochDay);
    if (!Number.isInteger(epochDay)) throw new InvalidTimeError('the number of a day must be whole');
    this.#epochDay = epochDay;
  }

  /** A day that does not exist is an `InvalidTimeError`. */
  static of(year: number, month: number, day: number): CalendarDate {
    return new CalendarDate(checkDate(year, month, day));
  }

  static today(zone: ZoneLike = 'local'): CalendarDate {
    const seconds = Math.floor(readClock() / SECOND_MICROS);
    return new CalendarDate(Math.floor((seconds + toZone(zone).stateAt(seconds).offset) / DAY_SECONDS));
  }

  static fromEpochDay(epochDay: number): CalendarDate {
    return new CalendarDate(epochDay);
  }

  static fromOrdinal(ordinal: number): CalendarDate {
    return new CalendarDate(ordinal - EPOCH_ORDINAL);
  }

  static fromJulianDay(julianDay: number): CalendarDate {
    return new CalendarDate(julianDay - EPOCH_JULIAN_DAY);
  }

  static fromDayOfYear(year: number, dayOfYear: number): CalendarDate {
    checkField('day of the year', dayOfYear, 1, daysInYear(year));
    return new CalendarDate(checkDate(year, 1, 1) + dayOfYear - 1);
  }

  static fromWeekDate(year: number, week: number, weekday = 1): CalendarDate {
    checkField('year', year, MIN_YEAR, MAX_YEAR);
    const start = firstWeekStart(year);
    checkField('week', week, 1, (firstWeekStart(year + 1) - start) / 7);
    checkField('weekday', weekday, 1, 7);
    return new CalendarDate(start + (week - 1) * 7 + weekday - 1);
  }

  static get min(): CalendarDate {
    return new CalendarDate(MIN_EPOCH_DAY);
  }

  static get max(): CalendarDate {
    return new CalendarDate(MAX_EPOCH_DAY);
  }

  static get resolution(): Duration {
    return Duration.of({ days: 1 });
  }

  get kind(): 'date' {
    return 'date';
  }

  get epochDay(): number {
    return this.#epochDay;
  }

  /** A date never has a zone. This lets any `TimeValue` be asked for its own. */
  get zone(): undefined {
    return undefined;
  }

  replace(fields: Partial<DateFields>): CalendarDate {
    checkFieldNames(fields);
    const { year = this.year, month = this.month, day = this.day } = fields;
    return CalendarDate.of(year, month, day);
  }

  /** Months stop at the end of a shorter month. Elapsed time counts in whole days, cut toward zero. */
  add(amount: Amount): CalendarDate {
    const { months, days, elapsed } = Period.of(amount);
    const wholeDays = elapsed.sign * elapsed.abs().days;
    return new CalendarDate(moveEpochDay(this.#epochDay, months, days + wholeDays));
  }

  subtract(amount: Amount): CalendarDate {
    return this.add(Period.of(amount).negate());
  }

  since(earlier: CalendarDate): Duration {
    return Duration.of({ days: this.#epochDay - earlier.#epochDay });
  }

  compare(other: CalendarDate): Order {
    return orderOf(this.#epochDay - other.#epochDay);
  }

  equals(other: unknown): boolean {
    return other instanceof CalendarDate && this.#epochDay === other.#epochDay;
  }

  hashCode(): number {
    return hashCounts(this.#epochDay, 0);
  }

  toString(): string {
    return render(writeDate, this);
  }
}
