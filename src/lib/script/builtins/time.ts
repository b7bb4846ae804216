import { dateOf, DateTime, timeOf, type TimeValue, type TruncateOptions } from '../../time/index.js';
import { readBusinessDays } from '../../time/internal.js';
import { defineGroup, pure, type RoutineEntry } from './entry.js';

type Library = typeof import('../../time/index.js');

const UNITS = ['Days', 'Hours', 'Minutes', 'Seconds', 'Millis'] as const;

function defineAdd(unit: (typeof UNITS)[number]): RoutineEntry<Library> {
  const count = unit.toLowerCase();
  return {
    signature: `Time Add${unit}(Time start, Number ${count})`,
    doc: `Rounds \`${count}\` to a whole number first.`,
    effects: [],
    make: (time) => time[`add${unit}`],
  };
}

function defineDiff(unit: (typeof UNITS)[number]): RoutineEntry<Library> {
  return {
    signature: `Number Diff${unit}(Time from, Time to)`,
    doc: 'To the nearest whole number. Positive when `to` is later.',
    effects: [],
    make: (time) => time[`diff${unit}`],
  };
}

/** A script's times end at the millisecond, so that taking one apart and putting it together loses nothing. */
function readClock(gmt: boolean): DateTime {
  return DateTime.fromUnixMilliseconds(Date.now(), gmt ? 'UTC' : 'local');
}

export const TIME = defineGroup(() => import('../../time/index.js'), {
  title: 'Time',
  intro: 'Asking a time of day for its date is an `IllegalArgumentError`. Halves round away from zero.',
  errors: (['InvalidTimeError', 'TimeOverflowError', 'UnknownZoneError'] as const).map((name) => ({
    name,
    parent: 'IllegalArgumentError',
    make: (time: Library) => time[name],
  })),
  routines: [
    pure('Time Now(Logical gmt = False)', 'The present, in the local zone or in UTC.', readClock),
    {
      signature: 'Time MakeDate(Number year, Number month, Number day)',
      doc: 'A date in the years 1 to 9999.',
      effects: [],
      make: (time) => time.makeDate,
    },
    {
      signature: 'Time MakeTofD(Number hour, Number minute, Number second = 0, Number millisec = 0)',
      doc: 'A time of day, whose date is null.',
      effects: [],
      make: (time) => time.makeTimeOfDay,
    },
    {
      signature: "Time MakeTime(Time date, Time tod = '00:00')",
      doc: 'The date and zone of one with the time of day of the other.',
      effects: [],
      make: (time) => time.makeTime,
    },
    pure(
      'Logical HasDate(Time time)',
      'False for a time of day alone.',
      (time: TimeValue) => time.kind !== 'time',
    ),
    pure('Time GetDate(Time time)', 'The date alone, whose time of day is `00:00`.', (time: TimeValue) =>
      dateOf(time),
    ),
    pure('Time GetTofD(Time time)', 'The time of day alone.', (time: TimeValue) => timeOf(time)),
    pure('Number GetYear(Time date)', 'The year.', (date: TimeValue) => dateOf(date).year),
    pure('Number GetMonth(Time date)', 'From 1 to 12.', (date: TimeValue) => dateOf(date).month),
    pure('Number GetDay(Time date)', 'From 1 to 31.', (date: TimeValue) => dateOf(date).day),
    pure(
      'Number GetWeekday(Time date)',
      'Monday is 1 and Sunday 7.',
      (date: TimeValue) => dateOf(date).weekday,
    ),
    pure(
      'Number GetWeek(Time date)',
      'The ISO week, from 1 to 53.',
      (date: TimeValue) => dateOf(date).weekDate.week,
    ),
    pure('Number GetDayOfYear(Time date)', 'From 1 to 366.', (date: TimeValue) => dateOf(date).dayOfYear),
    pure(
      'Number GetHour(Time time)',
      'From 0 to 23. For a date it is 0, as are the next three.',
      (time: TimeValue) => timeOf(time).hour,
    ),
    pure('Number GetMinute(Time time)', 'From 0 to 59.', (time: TimeValue) => timeOf(time).minute),
    pure('Number GetSecond(Time time)', 'From 0 to 59.', (time: TimeValue) => timeOf(time).second),
    pure('Number GetMilli(Time time)', 'From 0 to 999.', (time: TimeValue) => timeOf(time).millisecond),
    ...UNITS.map(defineAdd),
    {
      signature: 'Time AddMonths(Time start, Number months)',
      doc: 'Rounds `months` first. A day that the month lacks becomes its last.',
      effects: [],
      make: (time) => (start: TimeValue, months: number) => time.addRounded(start, months, 'months'),
    },
    {
      signature: 'Time AddDuration(Time start, Text duration)',
      doc: 'Adds a duration as `sundry time add` reads it, such as `"1mo2d"`, `"-90m"` or `"3bd"`.',
      effects: [],
      make: (time) => (start: TimeValue, duration: string) => {
        const count = readBusinessDays(duration);
        return count === undefined
          ? time.addTime(start, time.parsePeriod(duration))
          : new time.BusinessCalendar().add(start, count);
      },
    },
    {
      signature: 'Number ParseDuration(Text duration)',
      doc: 'The seconds in a duration such as `"1h30m"` or `"1 day, 2:03:04"`.',
      effects: [],
      make: (time) => (duration: string) => time.parseDuration(duration).totalSeconds,
    },
    ...UNITS.map(defineDiff),
    {
      signature: 'Time TruncateTime(Time time, Text unit, Text round = "floor")',
      doc: 'The start of its `"year"`, `"month"`, `"week"`, `"day"`, `"hour"`, `"minute"` or `"second"`, or of a step such as `"15m"`. `round` may also be `"nearest"` or `"ceil"`.',
      effects: [],
      make: (time) => (value: TimeValue, unit: string, round: TruncateOptions['round']) =>
        time.truncateTime(value, unit, { round }),
    },
  ],
});
