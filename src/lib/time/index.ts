export { addTime } from './arithmetic/add.js';
export { BusinessCalendar, type BusinessOptions } from './arithmetic/business.js';
export {
  type BetweenOptions,
  compareTimes,
  diffIn,
  type DiffOptions,
  durationBetween,
  periodBetween,
} from './arithmetic/diff.js';
export { type RandomOptions, randomTime, randomTimes } from './arithmetic/random.js';
export { replaceFields } from './arithmetic/replace.js';
export { timeSequence } from './arithmetic/sequence.js';
export { type Step, type TruncateOptions, truncateTime } from './arithmetic/truncate.js';
export { daysInMonth, daysInYear, isLeapYear, weekOfYear } from './calendar.js';
export { type ConvertOptions, convertTime } from './convert.js';
export { fromDayjs, toDayjs } from './dayjs.js';
export { AmbiguousTimeError, InvalidTimeError, TimeOverflowError, UnknownZoneError } from './errors.js';
export { createFormatter, ctime, type FormatOptions, formatTime, strftime } from './format/format.js';
export { mergeLogs, type MergeOptions } from './logs/merge.js';
export { type RewriteOptions, rewriteTimestamps } from './logs/rewrite.js';
export { parseDuration, parsePeriod } from './parse/duration.js';
export { parseHolidays } from './parse/business.js';
export {
  createParser,
  parseDate,
  parseDateTime,
  type ParseOptions,
  parseTime,
  parseTimeOfDay,
  strptime,
} from './parse/parse.js';
export type { Rounding } from './ratio.js';
export {
  addDays,
  addHours,
  addMillis,
  addMinutes,
  addRounded,
  addSeconds,
  diffDays,
  diffHours,
  diffMillis,
  diffMinutes,
  diffSeconds,
  makeDate,
  makeTime,
  makeTimeOfDay,
} from './routines.js';
export { sleep, type SleepOptions, sleepUntil } from './sleep.js';
export { Stopwatch } from './stopwatch.js';
export { fromTm, type Tm, toTm, toUtcTm } from './tm.js';
export type { FixedUnit, TimeUnit } from './units.js';
export { CalendarDate, type DateFields } from './values/calendar-date.js';
export { DateTime, type DateTimeFields } from './values/date-time.js';
export { type WeekDate, Weekday } from './values/dated.js';
export { Duration, type DurationFields } from './values/duration.js';
export { dateOf, timeOf, type TimeValue, toDateTime, toZoned, type ZoneOptions } from './values/kinds.js';
export { type Amount, Period, type PeriodFields } from './values/period.js';
export { type ClockFields, TimeOfDay } from './values/time-of-day.js';
export type { Order } from './values/value.js';
export type { WarningOptions } from './warn.js';
export { defineZone, type ZoneRule } from './zones/custom.js';
export { getZone, localZone, type ZoneLike } from './zones/find.js';
export { fixedZone } from './zones/fixed.js';
export type { Disambiguation, ResolveOptions } from './zones/resolve.js';
export { zoneFromTzif } from './zones/tzif.js';
export { TimeZone, type ZoneState } from './zones/zone.js';
