import { DAY_SECONDS, modulo, SECOND_MICROS, toEpochDay } from '../calendar.js';
import { sizeOf, type TimeUnit, type UnitSize } from '../units.js';
import { CalendarDate } from '../values/calendar-date.js';
import { DateTime } from '../values/date-time.js';
import type { Dated } from '../values/dated.js';
import type { TimeValue } from '../values/kinds.js';
import { TimeOfDay } from '../values/time-of-day.js';
import { findChange, resolveWall } from '../zones/resolve.js';
import type { TimeZone } from '../zones/zone.js';

function firstDay(date: Dated, { months, days }: UnitSize): number {
  if (months > 0) return toEpochDay(date.year, months === 1 ? date.month : 1, 1);
  return days === 7 ? date.epochDay - date.weekdayFromMonday : date.epochDay;
}

function cutMicrosOfDay({ secondOfDay, microsecond }: TimeOfDay | DateTime, { micros }: UnitSize): number {
  const total = secondOfDay * SECOND_MICROS + microsecond;
  return micros === 0 ? 0 : total - (total % micros);
}

/** When the clocks reach a wall time, which for one that they skip is the moment of the jump. */
function reachWall(zone: TimeZone, wall: number, preferredOffset: number | undefined): number {
  const seconds = resolveWall(zone, wall, 'compatible', preferredOffset);
  const { offset } = zone.stateAt(seconds);
  if (seconds + offset === wall) return seconds;
  return findChange(wall - offset, seconds, (candidate) => zone.stateAt(candidate).offset === offset);
}

/**
 * The start of the unit that a value is in, on its own clocks. Weeks start on Monday. The result has the same
 * kind and is never later.
 *
 * @example
 * truncateTime(parseTime('2024-03-10T12:34:56'), 'month'); // 2024-03-01T00:00:00
 */
export function truncateTime<T extends TimeValue>(value: T, unit: TimeUnit): T;
export function truncateTime(value: TimeValue, unit: TimeUnit): TimeValue {
  const size = sizeOf(unit);
  if (value.kind === 'date') return CalendarDate.fromEpochDay(firstDay(value, size));
  const micros = cutMicrosOfDay(value, size);
  if (value.kind === 'time') return TimeOfDay.fromMicros(micros, value.zone, value.state);

  const wall = firstDay(value, size) * DAY_SECONDS + Math.floor(micros / SECOND_MICROS);
  const microsecond = modulo(micros, SECOND_MICROS);
  if (!value.zone) return DateTime.fromWall(wall, microsecond);
  // A repeated hour starts anew on its second pass, but a day starts only once.
  const preferredOffset = size.micros > 0 ? value.state!.offset : undefined;
  return DateTime.fromInstant(reachWall(value.zone, wall, preferredOffset), microsecond, value.zone);
}
