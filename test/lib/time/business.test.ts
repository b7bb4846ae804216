import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  BusinessCalendar,
  CalendarDate,
  DateTime,
  getZone,
  parseHolidays,
  parseTime,
  truncateTime,
} from '../../../src/lib/time/index.js';
import { parseWeekend } from '../../../src/lib/time/internal.js';
import { between, changesOf } from './support.js';

describe('BusinessCalendar', () => {
  const usual = new BusinessCalendar();

  it.each([
    ['2024-06-07', 1, '2024-06-10'],
    ['2024-06-08', 1, '2024-06-10'],
    ['2024-06-08', 5, '2024-06-14'],
    ['2024-06-09', -1, '2024-06-07'],
    ['2024-06-08', 0, '2024-06-08'],
    ['2024-03-08T09:00[America/New_York]', 1, '2024-03-11T09:00:00-04:00'],
    ['2024-06-03', 1_000_000, '5857-06-29'],
  ])('adds to %s %i days', (start, count, expected) => {
    expect(String(usual.add(parseTime(start), count))).toBe(expected);
  });

  it('agrees with stepping a day at a time', () => {
    const day = between(-20, 20).map(CalendarDate.fromEpochDay);
    const weekends = fc.subarray([1, 2, 3, 4, 5, 6, 7], { maxLength: 6 });
    fc.assert(
      fc.property(
        day,
        between(-15, 15),
        fc.array(day, { maxLength: 25 }),
        weekends,
        (start, count, holidays, weekend) => {
          const calendar = new BusinessCalendar({ holidays, weekend });
          const isOff = (date) =>
            weekend.includes(date.weekday) || holidays.some((holiday) => holiday.equals(date));
          const passed = isOff(start) ? [] : [start];
          let end = start;
          for (let left = Math.abs(count); left > 0;) {
            end = end.add({ days: Math.sign(count) });
            if (!isOff(end)) left -= Math.sign(passed.push(end));
          }
          expect(String(calendar.add(start, count))).toBe(String(end));
          expect(calendar.between(start, end)).toBe(count);
          expect(calendar.isBusinessDay(start)).toBe(!isOff(start));
          expect([...calendar.sequence(start, end, Math.sign(count) || 1)].join()).toBe(passed.join());
        },
      ),
    );
  });

  it("counts on the start's own calendar", () => {
    expect(usual.between(parseTime('2024-06-07T09:00+09:00'), parseTime('2024-06-09T20:00Z'))).toBe(1);
  });

  it('refuses what has no answer', () => {
    expect(() => new BusinessCalendar({ weekend: [1, 2, 3, 4, 5, 6, 7] })).toThrow('whole week');
    expect(() => new BusinessCalendar({ weekend: [0, 6] })).toThrow('from 1 to 7');
    expect(() => usual.add(parseTime('2024-06-07'), 1.5)).toThrow('must be whole');
    expect(() => usual.add(parseTime('12:00'), 1)).toThrow('has no date');
    expect(() => usual.between(parseTime('12:00'), parseTime('13:00'))).toThrow('times of day');
    expect(() => usual.add(parseTime('9999-12-24'), 6)).toThrow('outside the years');
    expect(() => usual.add(parseTime('2024-12-24'), 1e20)).toThrow('outside the years');
  });

  it('takes a weekend by its names', () => {
    expect(['Fri,Sat', 'saturday-monday', 'none'].map(parseWeekend)).toEqual([[5, 6], [6, 7, 1], []]);
    expect(() => parseWeekend('6,7')).toThrow('not a weekday');
  });
});

describe('parseHolidays', () => {
  it.each([
    '2024-12-25\r2024-12-26\r',
    '# days off\n\n2024-12-25 # Christmas\r\n2024-12-26',
    'date,name\n2024-12-25,Christmas\n"2024-12-26","St Stephen, or Boxing Day"\n,\n',
    '2024-12-25\t1. Weihnachtstag\n2024-12-26: 2. Weihnachtstag',
    'Wednesday, December 25, 2024 Christmas Day\n26 Dec 2024;XMAS',
    '2024-12-25 00:00:00\n20241226',
  ])('reads %j', (text) => {
    expect(parseHolidays(text).join()).toBe('2024-12-25,2024-12-26');
  });

  it('reads the input format too', () => {
    expect(parseHolidays('01.05.2024 Mai\n2024-12-25', { inputFormat: '%d.%m.%Y' }).join()).toBe(
      '2024-05-01,2024-12-25',
    );
  });

  it.each([
    ['2024-12-25\nChristmas', /^line 2: .*does not start with a date/],
    ['Dec 25', /needs its year/],
    ['2024-02-30', /only 29 days/],
    ['30 Feb 2024', /only 29 days/],
    ['2024-12', /does not start with a date/],
    ['25.12.2024', /order of day and month/],
    ['2024-12-25, 2024-12-26', /more than one date/],
    ['24 Dec 2024 to 26 Dec 2024', /more than one date/],
    ['Christmas\nEaster', /no dates/],
  ])('refuses %j', (text, message) => {
    expect(() => parseHolidays(text)).toThrow(message);
  });
});

describe('truncateTime by a step', () => {
  it.each([
    ['2024-03-10T12:38:00', '15m', '12:30:00 12:45:00 12:45:00'],
    ['2024-03-10T12:37:30', '15m', '12:30:00 12:45:00 12:45:00'],
    ['2024-03-10T12:30:00', '15m', '12:30:00 12:30:00 12:30:00'],
    ['2024-03-10T12:10:00+05:45', '1h', '12:00:00+05:45 12:00:00+05:45 13:00:00+05:45'],
    ['2024-03-10T23:58:00', '7m', '23:55:00 2024-03-11T00:00:00 2024-03-11T00:00:00'],
    ['2024-03-10T12:00:00.3', '250ms', '12:00:00.250000 12:00:00.250000 12:00:00.500000'],
    ['23:50', '30m', '23:30:00 00:00:00 00:00:00'],
    ['2024-05-20', 'quarter', '2024-04-01 2024-07-01 2024-07-01'],
    ['2024-05-20', '10y', '2020-01-01 2020-01-01 2030-01-01'],
    ['2024-05-22', 'week', '2024-05-20 2024-05-20 2024-05-27'],
    ['2024-05-22', '7h', '2024-05-22 2024-05-22 2024-05-22'],
  ])('takes %s by %s', (text, step, expected) => {
    const rounded = ['floor', 'nearest', 'ceil'].map((round) =>
      truncateTime(parseTime(text), step, { round }),
    );
    expect(rounded.join(' ').replaceAll('2024-03-10T', '')).toBe(expected);
  });

  it.each(['America/New_York', 'America/Havana', 'Australia/Lord_Howe'])(
    'misses no step as the clocks of %s change',
    (zone) => {
      const changes = fc.constantFrom(...changesOf(getZone(zone), 2023, 2024));
      fc.assert(
        fc.property(
          changes,
          between(-7200, 7200),
          fc.constantFrom('15m', 'hour', '2h', 'day'),
          (change, shift, step) => {
            const time = DateTime.fromUnix(change + shift, zone);
            const [start, end] = ['floor', 'ceil'].map((round) => truncateTime(time, step, { round }));
            expect([start.compare(time) <= 0, end.compare(time) >= 0]).toEqual([true, true]);
            expect(String(truncateTime(end, step))).toBe(String(end));
            if (step === '15m') expect(end.since(start).total('minutes')).toBe(shift % 900 === 0 ? 0 : 15);
          },
        ),
      );
    },
  );

  it.each(['0s', '-15m', '1mo1d', '36h'])('refuses %s', (step) => {
    expect(() => truncateTime(parseTime('2024-01-01'), step)).toThrow('cannot cut time');
  });
});
