import { checkTimeValue } from '../arguments.js';
import { DateTime } from '../values/date-time.js';
import type { TimeValue } from '../values/kinds.js';
import { type Amount, Period } from '../values/period.js';
import type { ResolveOptions } from '../zones/resolve.js';

/**
 * Adds to a value of any kind. It keeps its kind, except that a date becomes a date-time when hours or less
 * are added.
 *
 * @example
 * addTime(parseTime('2024-01-31'), parsePeriod('1mo')); // 2024-02-29
 */
export function addTime(value: TimeValue, amount: Amount, options?: ResolveOptions): TimeValue {
  checkTimeValue(value);
  const period = Period.of(amount);
  const start = value.kind === 'date' && period.elapsed.sign !== 0 ? DateTime.combine(value) : value;
  return start.add(period, options);
}
