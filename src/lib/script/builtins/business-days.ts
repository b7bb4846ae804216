import { decodeText, openFile, TEXT_FILE_LIMIT } from '../../io/index.js';
import type { BusinessCalendar, CalendarDate, TimeValue } from '../../time/index.js';
import { parseWeekend } from '../../time/internal.js';
import { defineGroup } from './entry.js';

type Library = typeof import('../../time/index.js');

const DAYS_OFF = 'Time[] holidays = [], Text weekend = "sat,sun"';

type DaysOff = [holidays: TimeValue[], weekend: string];

function calendarOf(time: Library, [holidays, weekend]: DaysOff): BusinessCalendar {
  return new time.BusinessCalendar({ holidays: holidays.map(time.dateOf), weekend: parseWeekend(weekend) });
}

export const BUSINESS_DAYS = defineGroup(() => import('../../time/index.js'), {
  title: 'Business days',
  intro:
    'A time counts by its date, and keeps its time of day. `weekend` is such as `"fri,sat"` or `"none"`.',
  routines: [
    {
      signature: `Logical IsBusinessDay(Time date, ${DAYS_OFF})`,
      doc: 'Whether it is neither a holiday nor on the weekend.',
      effects: [],
      make:
        (time) =>
        (date: TimeValue, ...daysOff: DaysOff) =>
          calendarOf(time, daysOff).isBusinessDay(date),
    },
    {
      signature: `Time AddBusinessDays(Time start, Number days, ${DAYS_OFF})`,
      doc: 'So many later, or earlier. One after a Saturday is the Monday.',
      effects: [],
      make:
        (time) =>
        (start: TimeValue, days: number, ...daysOff: DaysOff) =>
          calendarOf(time, daysOff).add(start, days),
    },
    {
      signature: `Number DiffBusinessDays(Time from, Time to, ${DAYS_OFF})`,
      doc: 'Those after `from`, up to and including `to`. Negative when `to` is earlier.',
      effects: [],
      make:
        (time) =>
        (from: TimeValue, to: TimeValue, ...daysOff: DaysOff) =>
          calendarOf(time, daysOff).between(from, to),
    },
    {
      signature: `Time[] ListBusinessDays(Time from, Time to, ${DAYS_OFF})`,
      doc: 'Those from one time to the other, both included.',
      effects: [],
      make:
        (time) =>
        (from: TimeValue, to: TimeValue, ...daysOff: DaysOff) => [
          ...calendarOf(time, daysOff).sequence(from, to),
        ],
    },
    {
      signature: 'Time[] ReadHolidays(Text path)',
      doc: 'The dates in a file, one a line, as `--holidays` reads them.',
      effects: ['read'],
      waits: true,
      make:
        (time, run) =>
        async (path: string): Promise<CalendarDate[]> =>
          time.parseHolidays(
            decodeText(await (await openFile(path)).readAll(TEXT_FILE_LIMIT, { signal: run.signal })),
            { onWarning: run.warn },
          ),
    },
  ],
});
