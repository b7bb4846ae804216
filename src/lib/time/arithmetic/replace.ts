import type { DateFields } from '../values/calendar-date.js';
import { type TimeValue, toDateTime, type ZoneOptions } from '../values/kinds.js';
import type { ClockFields } from '../values/time-of-day.js';

/** Replaces fields in a value of any kind. It becomes a date-time if it lacks one of them. */
export function replaceFields(
  value: TimeValue,
  fields: Partial<DateFields & ClockFields>,
  options?: ZoneOptions,
): TimeValue {
  const setsDate = (fields.year ?? fields.month ?? fields.day) !== undefined;
  const setsClock = (fields.hour ?? fields.minute ?? fields.second ?? fields.microsecond) !== undefined;
  const widens = value.kind === 'date' ? setsClock : setsDate;
  return (widens ? toDateTime(value, options) : value).replace(fields, options);
}
