import { DateTime } from './values/date-time.js';
import { type TimeValue, toDateTime } from './values/kinds.js';
import { fixedZone, utcZone } from './zones/fixed.js';

/** C's `struct tm`. */
export interface Tm {
  tm_sec: number;
  tm_min: number;
  tm_hour: number;
  tm_mday: number;
  /** January is 0. */
  tm_mon: number;
  /** Years since 1900. */
  tm_year: number;
  /** Sunday is 0. */
  tm_wday: number;
  /** 1 January is 0. */
  tm_yday: number;
  /** 1 in daylight saving time, 0 outside it, and -1 without a zone. */
  tm_isdst: number;
  /** Seconds east of UTC, where there is a zone. */
  tm_gmtoff?: number | undefined;
  tm_zone?: string | undefined;
}

/** The fields of a value as C has them. */
export function toTm(value: TimeValue): Tm {
  const time = toDateTime(value);
  return {
    tm_sec: time.second,
    tm_min: time.minute,
    tm_hour: time.hour,
    tm_mday: time.day,
    tm_mon: time.month - 1,
    tm_year: time.year - 1900,
    tm_wday: time.weekdayFromSunday,
    tm_yday: time.dayOfYear - 1,
    tm_isdst: time.state ? Number(time.isDst) : -1,
    ...(time.state && { tm_gmtoff: time.state.offset, tm_zone: time.state.abbreviation }),
  };
}

/** {@link toTm} in UTC. A zoneless value is taken to be in UTC already. */
export function toUtcTm(value: TimeValue): Tm {
  const time = toDateTime(value);
  return toTm(time.zone ? time.toZone(utcZone()) : time.attachZone(utcZone()));
}

/** The result has a zone if `tm_gmtoff` is set. Unlike `mktime`, this refuses a field that is out of range. */
export function fromTm(tm: Omit<Tm, 'tm_wday' | 'tm_yday' | 'tm_isdst'>): DateTime {
  return DateTime.of({
    year: tm.tm_year + 1900,
    month: tm.tm_mon + 1,
    day: tm.tm_mday,
    hour: tm.tm_hour,
    minute: tm.tm_min,
    second: tm.tm_sec,
    zone: tm.tm_gmtoff === undefined ? undefined : fixedZone(tm.tm_gmtoff, tm.tm_zone),
  });
}
