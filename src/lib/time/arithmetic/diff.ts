import { DAY_SECONDS, MEAN_MONTH_DAYS, moveEpochDay } from '../calendar.js';
import { TimeOverflowError } from '../errors.js';
import { type Ratio, type Rounding, roundRatio } from '../ratio.js';
import { sizeOf, type TimeUnit, type UnitSize } from '../units.js';
import type { DateTime } from '../values/date-time.js';
import { Duration } from '../values/duration.js';
import { alignDateTimes, type TimeValue, type ZoneOptions } from '../values/kinds.js';
import { Period } from '../values/period.js';
import type { Order } from '../values/value.js';
import { resolveWall } from '../zones/resolve.js';

export interface DiffOptions extends ZoneOptions {
  /** Default: `nearest`. */
  round?: Rounding | undefined;
}

export interface BetweenOptions extends ZoneOptions {
  /** `year` or `month` gives months too, and `hour` or less gives only elapsed time. Default: `day`. */
  largest?: TimeUnit | undefined;
}

/** The microseconds from `from` to where adding months and days lands, which may be just outside the calendar. */
function reach(from: DateTime, months: number, days: number): bigint {
  if (months === 0 && days === 0) return 0n;
  const wall = moveEpochDay(from.epochDay, months, days) * DAY_SECONDS + from.secondOfDay;
  return BigInt((from.zone ? resolveWall(from.zone, wall) : wall) - from.position) * 1_000_000n;
}

/** The most steps of a unit, with the sign of `distance`, that do not go past it. */
function countSteps(
  distance: bigint,
  { months, days }: UnitSize,
  reachOf: (count: number) => bigint,
): number {
  const sign = distance < 0n ? -1 : 1;
  const passes = (count: number): boolean =>
    sign < 0 ? reachOf(count) < distance : reachOf(count) > distance;
  let count = Math.trunc(Number(distance) / 1e6 / DAY_SECONDS / (months * MEAN_MONTH_DAYS + days)) + 0;
  while (count !== 0 && passes(count)) count -= sign;
  while (!passes(count + sign)) count += sign;
  return count;
}

/** The exact number of units. Days and more are steps on the calendar of `from`, whatever their length. */
export function measureIn(from: TimeValue, to: TimeValue, unit: TimeUnit, options?: ZoneOptions): Ratio {
  const [start, end] = alignDateTimes(from, to, options);
  const distance = end.since(start).totalMicroseconds;
  const size = sizeOf(unit);
  if (size.micros > 0) return [distance, BigInt(size.micros)];

  const reachOf = (count: number): bigint => reach(start, count * size.months, count * size.days);
  const count = countSteps(distance, size, reachOf);
  const reached = reachOf(count);
  const length = distance < 0n ? reached - reachOf(count - 1) : reachOf(count + 1) - reached;
  return [BigInt(count) * length + distance - reached, length];
}

/**
 * How many units `to` is after `from`, rounded. A whole count that a number cannot hold is a `TimeOverflowError`.
 *
 * @example
 * diffIn(parseTime('2024-01-01T00:00'), parseTime('2024-01-02T12:00'), 'days'); // 2
 */
export function diffIn(from: TimeValue, to: TimeValue, unit: TimeUnit, options: DiffOptions = {}): number {
  const { round = 'nearest' } = options;
  const ratio = measureIn(from, to, unit, options);
  if (round === 'none') return Number(ratio[0]) / Number(ratio[1]);
  const count = Number(roundRatio(ratio, round));
  if (Number.isSafeInteger(count)) return count;
  throw new TimeOverflowError('the difference has more microseconds than a number holds', {
    hint: 'take totalMicroseconds from durationBetween',
  });
}

/** The elapsed time, positive when `to` is later. */
export function durationBetween(from: TimeValue, to: TimeValue, options?: ZoneOptions): Duration {
  const [start, end] = alignDateTimes(from, to, options);
  return end.since(start);
}

/**
 * The period that leads from `from` to `to` when it is added. All its parts have one sign.
 *
 * @example
 * periodBetween(parseTime('2023-01-31'), parseTime('2024-03-01'), { largest: 'year' }); // 1y1mo1d
 */
export function periodBetween(from: TimeValue, to: TimeValue, options: BetweenOptions = {}): Period {
  const [start, end] = alignDateTimes(from, to, options);
  const distance = end.since(start).totalMicroseconds;
  const largest = sizeOf(options.largest ?? 'day');
  if (largest.micros > 0) return Period.of(Duration.fromMicroseconds(distance));

  const months =
    largest.months > 0 ? countSteps(distance, sizeOf('month'), (count) => reach(start, count, 0)) : 0;
  const passed = reach(start, months, 0);
  const days =
    distance === passed
      ? 0
      : countSteps(distance - passed, sizeOf('day'), (count) => reach(start, months, count) - passed);
  return Period.of({ months, days, microseconds: distance - reach(start, months, days) });
}

/** Orders values of any kinds: -1 when `a` is the earlier, 0 when they are the same time, and 1 otherwise. */
export function compareTimes(a: TimeValue, b: TimeValue, options?: ZoneOptions): Order {
  const [first, second] = alignDateTimes(a, b, options);
  return first.compare(second);
}
