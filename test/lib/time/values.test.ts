import { inspect } from 'node:util';
import dayjs from 'dayjs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { IllegalArgumentError } from '../../../src/lib/errors/index.js';
import {
  CalendarDate,
  DateTime,
  daysInMonth,
  daysInYear,
  Duration,
  fromDayjs,
  fromTm,
  InvalidTimeError,
  isLeapYear,
  parseDate,
  parseDateTime,
  parseTimeOfDay,
  TimeOfDay,
  TimeOverflowError,
  toDayjs,
  toTm,
  toUtcTm,
  Weekday,
  weekOfYear,
} from '../../../src/lib/time/index.js';
import { between, ZONES } from './support.js';

const anyDate = between(CalendarDate.min.epochDay, CalendarDate.max.epochDay).map((day) =>
  CalendarDate.fromEpochDay(day),
);

describe('the calendar', () => {
  it('agrees with Date over the whole range', () => {
    const wrong = [];
    for (let day = CalendarDate.min.epochDay; day <= CalendarDate.max.epochDay; day += 13) {
      const [ours, theirs] = [CalendarDate.fromEpochDay(day), new Date(day * 86_400_000)];
      const same =
        ours.year === theirs.getUTCFullYear() &&
        ours.month === theirs.getUTCMonth() + 1 &&
        ours.day === theirs.getUTCDate() &&
        ours.weekdayFromSunday === theirs.getUTCDay();
      if (!same || CalendarDate.of(ours.year, ours.month, ours.day).epochDay !== day) wrong.push(day);
    }
    expect(wrong).toEqual([]);
  });

  it('knows leap years, year 0 among them', () => {
    expect([0, -4, 2000, 2024, 1900, 2023, -100].map(isLeapYear)).toEqual([
      true,
      true,
      true,
      true,
      false,
      false,
      false,
    ]);
    expect([daysInYear(2024), daysInMonth(2024, 2), daysInMonth(2023, 2), daysInMonth(2023, 8)]).toEqual([
      366, 29, 28, 31,
    ]);
    expect(() => daysInMonth(2024, 13)).toThrow(IllegalArgumentError);
  });

  it('counts weeks within the year from 0 to 53', () => {
    expect([weekOfYear(2005, 1), weekOfYear(2005, 3), weekOfYear(2007, 365)]).toEqual([0, 1, 53]);
    expect(CalendarDate.of(2007, 12, 31).weekDate).toEqual({ year: 2008, week: 1, weekday: Weekday.Monday });
  });
});

describe('CalendarDate', () => {
  it('has its limits and numberings', () => {
    expect([CalendarDate.min, CalendarDate.max, CalendarDate.resolution].map(String)).toEqual([
      '-9999-01-01',
      '9999-12-31',
      '24h',
    ]);
    expect(CalendarDate.of(1, 1, 1).ordinal).toBe(1);
    expect(CalendarDate.of(2000, 1, 1).julianDay).toBe(2_451_545);
    expect(String(CalendarDate.fromJulianDay(0))).toBe('-4713-11-24');
    const sunday = CalendarDate.of(2024, 3, 10);
    expect([sunday.weekday, sunday.weekdayFromMonday, sunday.weekdayFromSunday]).toEqual([7, 6, 0]);
  });

  it('comes back from each of its numberings and from its text', () => {
    fc.assert(
      fc.property(anyDate, (date) => {
        const { year, week, weekday } = date.weekDate;
        const copies = [
          CalendarDate.fromOrdinal(date.ordinal),
          CalendarDate.fromJulianDay(date.julianDay),
          CalendarDate.fromDayOfYear(date.year, date.dayOfYear),
          CalendarDate.fromWeekDate(year, week, weekday),
          parseDate(JSON.parse(JSON.stringify(date))),
        ];
        for (const copy of copies)
          expect([copy.equals(date), copy.hashCode()]).toEqual([true, date.hashCode()]);
      }),
    );
  });

  it('refuses what does not exist', () => {
    for (const fields of [
      [2023, 2, 29],
      [10_000, 1, 1],
      [2024, 0, 1],
      [2024, 1, 1.5],
      [NaN, 1, 1],
    ])
      expect(() => CalendarDate.of(...fields)).toThrow(InvalidTimeError);
    expect(() => CalendarDate.of(2024, 1, 31).replace({ month: 2 })).toThrow(
      'February 2024 has only 29 days',
    );
    expect(() => CalendarDate.fromWeekDate(2024, 53)).toThrow(InvalidTimeError);
    expect(() => CalendarDate.max.add({ days: 1 })).toThrow(TimeOverflowError);
    expect(() => CalendarDate.min.add({ years: -100_000 })).toThrow(TimeOverflowError);
  });

  it('adds, subtracts and compares', () => {
    const date = CalendarDate.of(2024, 3, 31);
    expect(
      [date.subtract({ months: 1 }), date.add(Duration.of({ hours: 47 })), date.add({ hours: -47 })].map(
        String,
      ),
    ).toEqual(['2024-02-29', '2024-04-01', '2024-03-30']);
    expect(date.since(CalendarDate.of(2024, 1, 1)).days).toBe(90);
    expect([date.compare(CalendarDate.max), date.compare(date), date.compare(CalendarDate.min)]).toEqual([
      -1, 0, 1,
    ]);
  });

  it("takes today from a zone's clocks", () => {
    expect(CalendarDate.today('+14:00').epochDay - CalendarDate.today('-12:00').epochDay).toBeGreaterThan(0);
  });
});

describe('TimeOfDay', () => {
  it('has its limits, and goes round at midnight', () => {
    expect([TimeOfDay.min, TimeOfDay.max, TimeOfDay.resolution].map(String)).toEqual([
      '00:00:00',
      '23:59:59.999999',
      '0.000001s',
    ]);
    expect(
      [TimeOfDay.of(23, 30).add({ hours: 1 }), TimeOfDay.min.subtract({ microseconds: 1 })].map(String),
    ).toEqual(['00:30:00', '23:59:59.999999']);
    expect(TimeOfDay.of(1, 30).sinceMidnight.total('minutes')).toBe(90);
    expect(() => TimeOfDay.of(24)).toThrow(InvalidTimeError);
  });

  it('may have a zone', () => {
    const time = TimeOfDay.of(12, 0, 0, 5, 'Asia/Tokyo');
    expect(
      [time, time.utcOffset, time.dst, time.replace({ hour: 1 }), time.replace({ zone: null })].map(String),
    ).toEqual(['12:00:00.000005+09:00', '9h', '0s', '01:00:00.000005+09:00', '12:00:00.000005']);
    const same = TimeOfDay.of(3, 0, 0, 5, 'UTC');
    expect([time.equals(same), time.hashCode(), time.since(same).sign]).toEqual([true, same.hashCode(), 0]);
    expect(parseTimeOfDay(time.toJSON()).equals(time)).toBe(true);
    expect(() => time.compare(TimeOfDay.min)).toThrow('00:00:00 has no zone');
  });
});

describe('DateTime', () => {
  const summer = DateTime.of({ year: 2024, month: 7, day: 1, hour: 12, zone: 'America/New_York' });

  it('is exact to the microsecond from end to end', () => {
    expect([DateTime.min, DateTime.max].map(String)).toEqual([
      '-9999-01-01T00:00:00',
      '9999-12-31T23:59:59.999999',
    ]);
    const span = DateTime.max.since(DateTime.min);
    expect(span.totalMicroseconds).toBe(631_107_417_599_999_999n);
    expect(DateTime.min.add(span).equals(DateTime.max)).toBe(true);
    expect(() => DateTime.max.add(DateTime.resolution)).toThrow(TimeOverflowError);
    expect(() => summer.add(Duration.max)).toThrow(TimeOverflowError);
    expect(() => DateTime.fromUnix(1e300, 'Europe/Paris')).toThrow(TimeOverflowError);
  });

  it('tells its offset, saving and abbreviation', () => {
    expect([summer.utcOffset, summer.dst, summer.abbreviation, summer.isDst].map(String)).toEqual([
      '-4h',
      '1h',
      'EDT',
      'true',
    ]);
    expect([summer.date, summer.time, summer.zonedTime].map(String)).toEqual([
      '2024-07-01',
      '12:00:00',
      '12:00:00-04:00',
    ]);
    expect(DateTime.combine(summer.date, summer.zonedTime).toJSON()).toBe(summer.toJSON());
    expect(summer.withoutZone().utcOffset).toBeUndefined();
  });

  it('converts to a zone, or attaches one', () => {
    expect(String(summer.toZone('Asia/Tokyo'))).toBe('2024-07-02T01:00:00+09:00');
    expect(String(summer.attachZone('Asia/Tokyo'))).toBe('2024-07-01T12:00:00+09:00');
    expect(() => summer.withoutZone().toZone('UTC')).toThrow('has no zone');
  });

  it('is equal to the same instant anywhere, and to no zoneless value', () => {
    const utc = summer.toZone('UTC');
    expect([utc.equals(summer), utc.hashCode() === summer.hashCode(), utc.equals(utc.withoutZone())]).toEqual(
      [true, true, false],
    );
    expect(utc.add({ microseconds: 1 }).hashCode()).not.toBe(utc.hashCode());
    expect(() => utc.compare(utc.withoutZone())).toThrow(IllegalArgumentError);
    expect(() => utc < summer).toThrow('is not a number');
  });

  it('keeps its pass of a repeated hour when a field is replaced', () => {
    const second = parseDateTime('2024-11-03T01:30-05:00[America/New_York]');
    expect(String(second.replace({ minute: 45 }))).toBe('2024-11-03T01:45:00-05:00');
    expect(String(second.replace({ month: 7, zone: null }))).toBe('2024-07-03T01:30:00');
  });

  it('converts to and from the epochs', () => {
    expect(String(DateTime.fromFiletime(0n, 'UTC'))).toBe('1601-01-01T00:00:00+00:00');
    expect(DateTime.unixEpoch.toFiletime()).toBe(116_444_736_000_000_000n);
    const before = DateTime.fromUnix(-0.1, 'UTC');
    expect([String(before), before.toUnix(), before.toUnixMilliseconds()]).toEqual([
      '1969-12-31T23:59:59.900000+00:00',
      -1,
      -100,
    ]);
    expect(DateTime.fromDate(summer.toDate(), 'UTC').equals(summer)).toBe(true);
    expect(() => DateTime.fromDate(new Date(NaN))).toThrow(IllegalArgumentError);
  });

  it('comes back from JSON with its zone, and from a FILETIME', () => {
    const micros = fc.noBias(fc.bigInt(-377_000_000_000_000_000n, 253_000_000_000_000_000n));
    fc.assert(
      fc.property(micros, fc.constantFrom(...ZONES, '+05:30'), (count, zone) => {
        const time = DateTime.fromUnixMicroseconds(count, zone);
        const copy = parseDateTime(time.toJSON());
        expect([copy.toUnixMicroseconds(), copy.zone.id]).toEqual([count, zone]);
        expect(DateTime.fromFiletime(time.toFiletime(), zone).equals(time)).toBe(true);
      }),
      { numRuns: 500 },
    );
  });

  it('reads the system clock', () => {
    const [before, now, sinceEpoch, after] = [
      Date.now(),
      DateTime.now('UTC'),
      Duration.sinceEpoch(),
      Date.now(),
    ];
    for (const reading of [now.toUnixMilliseconds(), sinceEpoch.total('milliseconds')]) {
      expect(reading).toBeGreaterThanOrEqual(before - 1);
      expect(reading).toBeLessThanOrEqual(after + 2);
    }
  });

  it('cannot be changed, and shows itself in a log', () => {
    expect(() => (summer.year = 1)).toThrow(TypeError);
    expect(inspect(summer)).toBe('DateTime 2024-07-01T12:00:00-04:00[America/New_York]');
  });

  it('fills a struct tm and reads one', () => {
    expect(toTm(summer)).toEqual({
      tm_sec: 0,
      tm_min: 0,
      tm_hour: 12,
      tm_mday: 1,
      tm_mon: 6,
      tm_year: 124,
      tm_wday: 1,
      tm_yday: 182,
      tm_isdst: 1,
      tm_gmtoff: -14_400,
      tm_zone: 'EDT',
    });
    expect(toUtcTm(summer)).toMatchObject({ tm_hour: 16, tm_isdst: 0 });
    expect(toTm(summer.date)).toMatchObject({ tm_hour: 0, tm_isdst: -1 });
    expect(fromTm(toTm(summer)).equals(summer)).toBe(true);
  });

  it('converts to and from dayjs', () => {
    expect(toDayjs(summer).format()).toBe('2024-07-01T12:00:00-04:00');
    expect(String(fromDayjs(toDayjs(summer)))).toBe(String(summer));
    expect(toDayjs(summer.toZone('+00:10')).valueOf()).toBe(summer.toUnixMilliseconds());
    expect(String(fromDayjs(dayjs(1500), 'Asia/Tokyo'))).toBe('1970-01-01T09:00:01.500000+09:00');
    expect(() => fromDayjs(dayjs('nonsense'))).toThrow(IllegalArgumentError);
  });
});
