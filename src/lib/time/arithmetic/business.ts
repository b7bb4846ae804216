import { IllegalArgumentError } from '../../errors/index.js';
import { checkTimeValue } from '../arguments.js';
import { checkEpochDay, weekdayOf } from '../calendar.js';
import { checkField, InvalidTimeError, TimeOverflowError } from '../errors.js';
import type { CalendarDate } from '../values/calendar-date.js';
import type { DateTime } from '../values/date-time.js';
import { Weekday } from '../values/dated.js';
import { alignDateTimes, dateOf, narrowTo, type TimeValue, type ZoneOptions } from '../values/kinds.js';
import { findChange, type ResolveOptions } from '../zones/resolve.js';

export interface BusinessOptions {
  /** Days off besides the weekend. */
  holidays?: Iterable<CalendarDate> | undefined;
  /** The weekdays that are off, where Monday is 1. Default: Saturday and Sunday. */
  weekend?: Iterable<number> | undefined;
}

function epochDayOf(value: TimeValue): number {
  checkTimeValue(value);
  return dateOf(value).epochDay;
}

/** Two times of day would be taken as today's. */
function alignDated(from: TimeValue, to: TimeValue, options?: ZoneOptions): [DateTime, DateTime] {
  const pair = alignDateTimes(from, to, options);
  if (from.kind === 'time' && to.kind === 'time')
    throw new IllegalArgumentError('times of day have no business days between them');
  return pair;
}

function checkCount(count: number): void {
  if (!Number.isInteger(count))
    throw new InvalidTimeError(`a number of business days must be whole, not ${count}`);
}

/**
 * Which days are business days. A value counts by the date on its own clocks, and keeps its time of day.
 *
 * @example
 * const calendar = new BusinessCalendar({ holidays: [CalendarDate.of(2024, 12, 25)] });
 * calendar.add(CalendarDate.of(2024, 12, 24), 3); // 2024-12-30
 */
export class BusinessCalendar {
  readonly #weekend: ReadonlySet<number>;
  /** The epoch days, in order, of the holidays that are not on a weekend. */
  readonly #holidays: readonly number[];

  constructor({ holidays = [], weekend = [Weekday.Saturday, Weekday.Sunday] }: BusinessOptions = {}) {
    this.#weekend = new Set(weekend);
    for (const weekday of this.#weekend) checkField('weekday', weekday, 1, 7);
    if (this.#weekend.size === 7) throw new IllegalArgumentError('the weekend cannot be the whole week');
    this.#holidays = [...new Set([...holidays].map(epochDayOf))]
      .filter((day) => !this.#weekend.has(weekdayOf(day)))
      .sort((a, b) => a - b);
  }

  isBusinessDay(value: TimeValue): boolean {
    const day = epochDayOf(value);
    return this.#rank(day) > this.#rank(day - 1);
  }

  /** The `count`th business day after a value, or before it. So one after a Saturday is the Monday, and 0 changes nothing. */
  add<T extends TimeValue>(value: T, count: number, options?: ResolveOptions): T {
    checkCount(count);
    const day = epochDayOf(value);
    if (count === 0) return value;
    checkEpochDay(day + count);
    const rank = count > 0 ? this.#rank(day) + count : this.#rank(day - 1) + count + 1;
    return value.add({ days: this.#dayAt(rank, day + count) - day }, options) as T;
  }

  /** The business days after `from`, up to and including `to`, or minus those on the way back. It undoes `add`. */
  between(from: TimeValue, to: TimeValue, options?: ZoneOptions): number {
    const [start, end] = alignDated(from, to, options);
    const [first, last] = [start.epochDay, (start.zone ? end.toZone(start.zone) : end).epochDay];
    return last >= first
      ? this.#rank(last) - this.#rank(first)
      : this.#rank(last - 1) - this.#rank(first - 1);
  }

  /** Every `step`th business day from `from` to `to`, both included. It starts at the first that there is. */
  *sequence(from: TimeValue, to: TimeValue, step = 1, options?: ZoneOptions): Generator<TimeValue, void> {
    checkCount(step);
    if (step === 0) throw new IllegalArgumentError('the step is zero');
    const [start, end] = alignDated(from, to, options);
    const kind = from.kind === 'date' && !start.zone ? 'date' : 'datetime';
    try {
      for (let count = this.isBusinessDay(start) ? 0 : Math.sign(step); ; count += step) {
        const item = this.add(start, count, options);
        if (item.compare(end) === Math.sign(step)) return;
        yield narrowTo(kind, item);
      }
    } catch (error) {
      // What is past the calendar's end is past `to` as well.
      if (!(error instanceof TimeOverflowError)) throw error;
    }
  }

  /** Numbers the business days in a row. Any other day has the number of the last one before it. */
  #rank(epochDay: number): number {
    const weeks = Math.floor(epochDay / 7);
    let rank = weeks * (7 - this.#weekend.size);
    for (let day = weeks * 7; day <= epochDay; day++) if (!this.#weekend.has(weekdayOf(day))) rank++;
    const holidays = this.#holidays;
    return rank - findChange(-1, holidays.length, (index) => holidays[index]! > epochDay);
  }

  /** The business day with a rank. Even a week with one such day, and every holiday on the way, keep it in reach. */
  #dayAt(rank: number, near: number): number {
    const reach = 7 * (Math.abs(rank - this.#rank(near)) + this.#holidays.length + 1);
    return findChange(near - reach, near + reach, (day) => this.#rank(day) >= rank);
  }
}
