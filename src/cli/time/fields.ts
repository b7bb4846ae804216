import { didYouMean } from '../../lib/errors/internal.js';
import {
  type DateTime,
  strftime,
  type TimeValue,
  toDateTime,
  toZoned,
  type ZoneOptions,
} from '../../lib/time/index.js';
import { UsageError } from '../errors.js';

type Answer = string | number | boolean;
type Fields<T> = Readonly<Record<string, (value: T) => Answer>>;

const OF_VALUE: Fields<TimeValue> = {
  iso: (value) => value.toString(),
  kind: (value) => value.kind,
  zoned: (value) => value.zone !== undefined,
};

const OF_WALL_TIME: Fields<DateTime> = {
  date: (time) => time.date.toString(),
  time: (time) => time.time.toString(),
  year: (time) => time.year,
  quarter: (time) => time.quarter,
  month: (time) => time.month,
  monthName: (time) => strftime(time, '%B'),
  day: (time) => time.day,
  hour: (time) => time.hour,
  minute: (time) => time.minute,
  second: (time) => time.second,
  millisecond: (time) => time.millisecond,
  microsecond: (time) => time.microsecond,
  weekday: (time) => time.weekday,
  weekdayName: (time) => strftime(time, '%A'),
  dayOfYear: (time) => time.dayOfYear,
  weekOfYear: (time) => time.weekOfYear,
  isoYear: (time) => time.weekDate.year,
  isoWeek: (time) => time.weekDate.week,
  daysInMonth: (time) => time.daysInMonth,
  daysInYear: (time) => time.daysInYear,
  leapYear: (time) => time.inLeapYear,
  ordinal: (time) => time.ordinal,
  julian: (time) => time.julianDay,
};

/** Counts that a JSON number cannot hold are strings. */
const OF_INSTANT: Fields<DateTime> = {
  zone: (time) => time.zone!.id,
  abbreviation: (time) => time.abbreviation!,
  offset: (time) => strftime(time, '%::z').replace(/:00$/, ''),
  offsetSeconds: (time) => time.utcOffset!.totalSeconds,
  dst: (time) => time.isDst,
  dstSeconds: (time) => time.dst!.totalSeconds,
  unix: (time) => time.toUnix(),
  unixMs: (time) => time.toUnixMilliseconds(),
  unixUs: (time) => String(time.toUnixMicroseconds()),
  filetime: (time) => String(time.toFiletime()),
};

export interface Field {
  /** In JSON, such as `dayOfYear`. */
  key: string;
  /** In text, such as `day-of-year`. */
  name: string;
  read: (value: TimeValue, options: ZoneOptions) => Answer;
}

function listOf<T>(fields: Fields<T>, widen: (value: TimeValue, options: ZoneOptions) => T): Field[] {
  return Object.entries(fields).map(([key, read]) => ({
    key,
    name: key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`),
    read: (value, options) => read(widen(value, options)),
  }));
}

export function listFields(): Field[] {
  return [
    ...listOf(OF_VALUE, (value) => value),
    ...listOf(OF_WALL_TIME, toDateTime),
    ...listOf(OF_INSTANT, toZoned),
  ];
}

/** Takes either spelling of a field's name. */
export function findField(typed: string): Field {
  const fields = listFields();
  const field = fields.find(({ key }) => key.toLowerCase() === typed.toLowerCase().replace(/[-_]/g, ''));
  if (field) return field;
  const names = fields.map(({ name }) => name);
  throw new UsageError(`unknown field '${typed}'`, {
    hint: didYouMean(typed, names) ?? `choose from ${names.join(', ')}`,
  });
}
