import { IllegalArgumentError } from '../../errors/index.js';
import { checkTimeValue } from '../arguments.js';
import { toZone, type ZoneLike } from '../zones/find.js';
import type { ResolveOptions } from '../zones/resolve.js';
import { CalendarDate } from './calendar-date.js';
import { DateTime } from './date-time.js';
import { TimeOfDay } from './time-of-day.js';

/** A time of any kind. Its `kind` tells which. */
export type TimeValue = CalendarDate | TimeOfDay | DateTime;

export interface ZoneOptions extends ResolveOptions {
  /** The zone in which a zoneless value is read when a zone is needed. Default: the local one. */
  fromZone?: ZoneLike | undefined;
}

/** The date of a value. A time of day has none, which is an `IllegalArgumentError`. */
export function dateOf(value: TimeValue): CalendarDate {
  if (value.kind === 'time')
    throw new IllegalArgumentError(`the time of day ${value.toString()} has no date`);
  return value.kind === 'date' ? value : value.date;
}

/** The time of day of a value, without a zone. That of a date is midnight. */
export function timeOf(value: TimeValue): TimeOfDay {
  if (value.kind === 'time') return value.replace({ zone: null });
  return value.kind === 'date' ? TimeOfDay.min : value.time;
}

/** Takes a date as its midnight, and a time of day as today's. */
export function toDateTime(value: TimeValue, options?: ZoneOptions): DateTime {
  if (value instanceof DateTime) return value;
  checkTimeValue(value);
  if (value.kind === 'date') return DateTime.combine(value);
  return DateTime.combine(CalendarDate.today(value.zone ?? options?.fromZone), value, options);
}

/** The instant that a value stands for. One that has a zone keeps it, and any other is read in `fromZone`. */
export function toZoned(value: TimeValue, options?: ZoneOptions): DateTime {
  const dateTime = toDateTime(value, options);
  return dateTime.zone ? dateTime : dateTime.attachZone(toZone(options?.fromZone ?? 'local'), options);
}

/**
 * Brings two values to one kind, so that they can be compared. A time of day takes the other's date, a date
 * beside a date-time is its midnight, and a zoneless value beside a zoned one is read in `fromZone`.
 */
export function alignTimes(a: TimeValue, b: TimeValue, options?: ZoneOptions): [TimeValue, TimeValue] {
  checkTimeValue(a);
  checkTimeValue(b);
  if (a.kind === b.kind && !a.zone === !b.zone) return [a, b];
  const align = (value: TimeValue, other: TimeValue): DateTime => {
    if (value.kind === 'time' && other.kind !== 'time') {
      const seen = other.zone ? other.toZone(value.zone ?? options?.fromZone ?? 'local') : other;
      value = DateTime.combine(dateOf(seen), value, options);
    }
    return other.zone ? toZoned(value, options) : toDateTime(value, options);
  };
  return [align(a, b), align(b, a)];
}

/** {@link alignTimes} for arithmetic, which needs only one type. Two times of day fall on the same date. */
export function alignDateTimes(a: TimeValue, b: TimeValue, options?: ZoneOptions): [DateTime, DateTime] {
  const pair = alignTimes(a, b, options);
  const day = pair[0].kind === 'time' ? CalendarDate.today(pair[0].zone ?? 'UTC') : undefined;
  const [first, second] = pair.map((value) =>
    value.kind === 'time' ? DateTime.combine(day!, value, options) : toDateTime(value),
  );
  return [first!, second!];
}

/** The part of a date-time that a kind has. */
export function narrowTo(kind: TimeValue['kind'], value: DateTime): TimeValue {
  return kind === 'date' ? value.date : kind === 'time' ? value.zonedTime : value;
}
