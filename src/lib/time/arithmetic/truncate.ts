import { IllegalArgumentError } from '../../errors/index.js';
import { checkTimeValue } from '../arguments.js';
import { DAY_SECONDS, modulo, packEpochDay, SECOND_MICROS, toEpochDay } from '../calendar.js';
import { checkChoice } from '../errors.js';
import { findUnit, parsePeriod } from '../parse/duration.js';
import { sizeOf, type TimeUnit, type UnitSize } from '../units.js';
import { DateTime } from '../values/date-time.js';
import { CalendarDate } from '../values/calendar-date.js';
import { type TimeValue, toDateTime } from '../values/kinds.js';
import { type Amount, Period } from '../values/period.js';
import { TimeOfDay } from '../values/time-of-day.js';
import { findChange, resolveWall } from '../zones/resolve.js';
import type { TimeZone } from '../zones/zone.js';

export const STEP_ROUNDINGS = ['floor', 'nearest', 'ceil', 'trunc'] as const;

export interface TruncateOptions {
  /** `nearest` takes the later of two that are equally near, and `trunc` is `floor`. Default: `floor`. */
  round?: (typeof STEP_ROUNDINGS)[number] | undefined;
}

/** A unit, or so many of one: `'hour'`, `'15m'` or `{ months: 3 }`. */
export type Step = TimeUnit | Amount | (string & {});

/** A wall time, in seconds and microseconds. */
type Wall = readonly [seconds: number, microsecond: number];

const DAY_MICROS = DAY_SECONDS * SECOND_MICROS;
/** 1970-01-05, as an epoch day. */
const FIRST_MONDAY = 4;

function measureStep(step: Step): UnitSize {
  if (typeof step === 'string' && !/\d/.test(step))
    return /^quarters?$/i.test(step)
      ? measureStep({ months: 3 })
      : sizeOf(findUnit(step) ?? (step as TimeUnit));
  const period = typeof step === 'string' ? parsePeriod(step) : Period.of(step);
  const { months, days, elapsed } = period;
  const micros = Number(elapsed.totalMicroseconds);
  const [count = 0, ...others] = [months, days, micros].filter(Boolean);
  if (count > 0 && others.length === 0 && micros < DAY_MICROS) return { months, days, micros };
  if (count > 0 && others.length === 0 && micros % DAY_MICROS === 0)
    return measureStep({ days: elapsed.days });
  throw new IllegalArgumentError(`cannot cut time into steps of ${period.toString()}`, {
    hint: 'give less than a day, whole days or whole months, such as 15m, 2w or 3mo',
  });
}

/** Where the step that a wall time is in starts, or with `ahead` of 1 the next. */
function boundary(time: DateTime, { months, days, micros }: UnitSize, ahead: 0 | 1): Wall {
  const cut = (count: number, size: number): number => count - modulo(count, size) + ahead * size;
  if (months > 0) {
    const packed = packEpochDay(time.epochDay);
    const total = cut((packed >> 9) * 12 + ((packed >> 5) & 15) - 1, months);
    return [toEpochDay(Math.floor(total / 12), modulo(total, 12) + 1, 1) * DAY_SECONDS, 0];
  }
  if (days > 0) {
    const origin = days % 7 === 0 ? FIRST_MONDAY : 0;
    return [(origin + cut(time.epochDay - origin, days)) * DAY_SECONDS, 0];
  }
  const ofDay = Math.min(DAY_MICROS, cut(time.secondOfDay * SECOND_MICROS + time.microsecond, micros));
  return [time.epochDay * DAY_SECONDS + Math.floor(ofDay / SECOND_MICROS), ofDay % SECOND_MICROS];
}

/** When the clocks reach a wall time, which for one that they skip is the moment of the jump. */
function reachWall(zone: TimeZone, wall: number, preferredOffset: number | undefined): number {
  const seconds = resolveWall(zone, wall, 'compatible', preferredOffset);
  const { offset } = zone.stateAt(seconds);
  if (seconds + offset === wall) return seconds;
  return findChange(wall - offset, seconds, (candidate) => zone.stateAt(candidate).offset === offset);
}

function reach(time: DateTime, size: UnitSize, ahead: 0 | 1): DateTime {
  const [wall, microsecond] = boundary(time, size, ahead);
  if (!time.zone) return DateTime.fromWall(wall, microsecond);
  // A repeated hour starts anew on its second pass, but a day starts only once.
  const preferredOffset = size.micros > 0 ? time.state!.offset : undefined;
  return DateTime.fromInstant(reachWall(time.zone, wall, preferredOffset), microsecond, time.zone);
}

function nextBoundary(time: DateTime, size: UnitSize): DateTime {
  if (time.zone) {
    // If the clocks go back on the way, a step of the second pass may start first.
    const [wall, microsecond] = boundary(time, size, 1);
    const sooner = reach(DateTime.fromInstant(wall - time.state!.offset, microsecond, time.zone), size, 0);
    if (sooner.compare(time) > 0) return sooner;
  }
  return reach(time, size, 1);
}

function roundDateTime(time: DateTime, size: UnitSize, round: string): DateTime {
  const start = reach(time, size, 0);
  if (round === 'floor' || round === 'trunc' || start.equals(time)) return start;
  const end = nextBoundary(time, size);
  return round === 'ceil' || end.since(time).compare(time.since(start)) <= 0 ? end : start;
}

/** {@link truncateTime} for many values. */
export function createTruncator(
  step: Step,
  { round = 'floor' }: TruncateOptions = {},
): (value: TimeValue) => TimeValue {
  checkChoice('rounding', round, STEP_ROUNDINGS);
  const size = measureStep(step);
  return (value) => {
    checkTimeValue(value);
    if (value.kind !== 'time') {
      const time = roundDateTime(toDateTime(value), size, round);
      return value.kind === 'date' ? CalendarDate.fromEpochDay(time.epochDay) : time;
    }
    const time = roundDateTime(DateTime.fromWall(value.secondOfDay, value.microsecond), size, round);
    return TimeOfDay.fromMicros(time.secondOfDay * SECOND_MICROS + time.microsecond, value.zone, value.state);
  };
}

/**
 * The start of the step that a value is in, on its own clocks, or with `round` of the next or the nearer one.
 * Steps of less than a day count from midnight, days from 1970, weeks from its first Monday, and months from the
 * year 0. The result has the same kind.
 *
 * @example
 * truncateTime(parseTime('2024-03-10T12:34:56'), 'month'); // 2024-03-01T00:00:00
 * truncateTime(parseTime('12:38'), '15m', { round: 'nearest' }); // 12:45:00
 */
export function truncateTime<T extends TimeValue>(value: T, step: Step, options?: TruncateOptions): T {
  return createTruncator(step, options)(value) as T;
}
