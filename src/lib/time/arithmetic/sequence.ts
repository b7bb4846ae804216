import { IllegalArgumentError } from '../../errors/index.js';
import { TimeOverflowError } from '../errors.js';
import type { DateTime } from '../values/date-time.js';
import { alignDateTimes, alignTimes, narrowTo, type TimeValue, type ZoneOptions } from '../values/kinds.js';
import { type Amount, Period } from '../values/period.js';

function directionOf(step: Period): number {
  const signs = new Set([Math.sign(step.months), Math.sign(step.days), step.elapsed.sign].filter(Boolean));
  if (signs.size === 1) return [...signs][0]!;
  throw new IllegalArgumentError(
    signs.size === 0 ? 'the step is zero' : `the step ${step.toString()} goes both ways`,
  );
}

/**
 * The times from `from` to `to`, both included. Item n is `from` plus n steps, so month ends do not drift. A step
 * that leads away from `to` gives nothing.
 *
 * @example
 * [...timeSequence(parseTime('2024-01-31'), parseTime('2024-03-31'), { months: 1 })]; // 01-31, 02-29, 03-31
 */
export function* timeSequence(
  from: TimeValue,
  to: TimeValue,
  step: Amount,
  options?: ZoneOptions,
): Generator<TimeValue, void> {
  const period = Period.of(step);
  const direction = directionOf(period);
  const [start, end] = alignDateTimes(from, to, options);
  let { kind } = alignTimes(from, to, options)[0];
  if (from.kind === 'date' && !start.zone) kind = period.elapsed.sign === 0 ? 'date' : 'datetime';

  for (let count = 0; ; count++) {
    let item: DateTime;
    try {
      item = start.add(period.multiply(count), options);
    } catch (error) {
      // What is past the calendar's end is past `to` as well.
      if (error instanceof TimeOverflowError) return;
      throw error;
    }
    if (item.compare(end) === direction) return;
    yield narrowTo(kind, item);
  }
}
