import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as time from '../../../src/lib/time/index.js';
import { between, changesOf, ZONES } from './support.js';

const {
  addTime,
  compareTimes,
  DateTime,
  diffIn,
  parsePeriod,
  parseTime,
  periodBetween,
  randomTimes,
  timeSequence,
  truncateTime,
} = time;

/** Within two days of a change of the clocks. */
const nearChange = fc
  .constantFrom(...ZONES.map((name) => [name, [0, ...changesOf(time.getZone(name), 2005, 2018)]]))
  .chain(([name, changes]) =>
    fc
      .tuple(fc.constantFrom(...changes), fc.oneof(between(-7200, 7200), between(-172_800, 172_800)))
      .map(([change, shift]) => DateTime.fromUnix(change + shift, name)),
  );

describe('addTime', () => {
  it.each([
    ['2024-01-31', '1mo', '2024-02-29'],
    ['2024-02-29', '1y', '2025-02-28'],
    ['2024-01-31', '1mo1d', '2024-03-01'],
    ['0001-01-01', '-1d', '0000-12-31'],
    ['2024-01-01', '90m', '2024-01-01T01:30:00'],
    ['23:00', '2h', '01:00:00'],
    ['2024-03-09T12:00[America/New_York]', '1d', '2024-03-10T12:00:00-04:00'],
    ['2024-03-09T12:00[America/New_York]', '24h', '2024-03-10T13:00:00-04:00'],
    ['2024-11-03T01:30-05:00[America/New_York]', '1m', '2024-11-03T01:31:00-05:00'],
  ])('%s plus %s', (start, amount, expected) => {
    expect(String(addTime(parseTime(start), parsePeriod(amount)))).toBe(expected);
  });
});

describe('differences', () => {
  const [start, later] = [parseTime('2024-01-01'), parseTime('2024-01-03T12:00')];

  it.each([
    ['nearest', 3, -3],
    ['trunc', 2, -2],
    ['floor', 2, -3],
    ['ceil', 3, -2],
    ['none', 2.5, -2.5],
  ])('round by %s', (round, forward, back) => {
    expect([diffIn(start, later, 'days', { round }), diffIn(later, start, 'days', { round })]).toEqual([
      forward,
      back,
    ]);
  });

  it('count days on the calendar and hours on the clock', () => {
    const pair = [parseTime('2024-03-09T12:00[America/New_York]'), parseTime('2024-03-10T12:00-04:00')];
    expect([diffIn(...pair, 'day', { round: 'none' }), diffIn(...pair, 'hours')]).toEqual([1, 23]);
    expect(
      [
        periodBetween(...pair),
        periodBetween(...pair, { largest: 'hour' }),
        time.durationBetween(...pair),
      ].map(String),
    ).toEqual(['1d', '23h', '23h']);
  });

  it('span the whole calendar', () => {
    expect(diffIn(DateTime.min, DateTime.max, 'years')).toBe(19_999);
    expect(String(periodBetween(DateTime.max, DateTime.min, { largest: 'year' }))).toBe(
      '-19998y11mo30d23h59m59.999999s',
    );
    expect(() => diffIn(DateTime.min, DateTime.max, 'microseconds')).toThrow(time.TimeOverflowError);
  });

  it('lead from one time to the other when added, in one direction', () => {
    const shift = fc.oneof(between(-200_000, 200_000), between(-1e8, 1e8));
    fc.assert(
      fc.property(
        nearChange,
        shift,
        fc.boolean(),
        fc.constantFrom('year', 'day', 'hour'),
        (near, seconds, swap, largest) => {
          const pair = [near, near.add({ seconds })];
          const [from, to] = swap ? pair.reverse() : pair;
          const period = periodBetween(from, to, { largest });
          expect(String(from.add(parsePeriod(String(period))))).toBe(String(to));
          expect(String(period)).toMatch(/^-?[^+-]+$/);
        },
      ),
      { numRuns: 3000 },
    );
  });

  it('bring different kinds together', () => {
    const compare = (a, b) => compareTimes(parseTime(a), parseTime(b), { fromZone: '+01:00' });
    expect([
      compare('2024-01-01', '2024-01-01T00:00'),
      compare('2024-01-01T01:00', '2024-01-01T00:00Z'),
      compare('17:00', '2001-01-01T09:00'),
      compare('09:00', '17:00'),
    ]).toEqual([0, 0, 1, -1]);
  });
});

describe('truncateTime', () => {
  it.each([
    ['millisecond', '2024-03-13T10:20:30.123000'],
    ['second', '2024-03-13T10:20:30'],
    ['minute', '2024-03-13T10:20:00'],
    ['hour', '2024-03-13T10:00:00'],
    ['day', '2024-03-13T00:00:00'],
    ['week', '2024-03-11T00:00:00'],
    ['months', '2024-03-01T00:00:00'],
    ['year', '2024-01-01T00:00:00'],
  ])('goes to the %s', (unit, expected) => {
    expect(String(truncateTime(parseTime('2024-03-13T10:20:30.123456'), unit))).toBe(expected);
  });

  it.each([
    ['2024-03-13', 'month', '2024-03-01'],
    ['10:20:30', 'hour', '10:00:00'],
    ['2018-11-04T12:00[America/Sao_Paulo]', 'day', '2018-11-04T01:00:00-02:00'],
    ['2024-11-03T01:30-05:00[America/New_York]', 'hour', '2024-11-03T01:00:00-05:00'],
    ['2024-09-29T03:50[Pacific/Chatham]', 'hour', '2024-09-29T03:45:00+13:45'],
  ])('takes %s to its %s', (text, unit, expected) => {
    expect(String(truncateTime(parseTime(text), unit))).toBe(expected);
  });

  it('is never later, and changes nothing the second time', () => {
    fc.assert(
      fc.property(nearChange, fc.constantFrom('minute', 'hour', 'day', 'week'), (value, unit) => {
        const cut = truncateTime(value, unit);
        expect(cut.compare(value)).toBeLessThan(1);
        expect(String(truncateTime(cut, unit))).toBe(String(cut));
      }),
      { numRuns: 2000 },
    );
  });
});

describe('timeSequence', () => {
  const list = (from, to, step) =>
    [...timeSequence(parseTime(from), parseTime(to), parsePeriod(step))].join(' ');

  it('includes both ends and does not drift', () => {
    expect(list('2024-01-31', '2024-04-30', '1mo')).toBe('2024-01-31 2024-02-29 2024-03-31 2024-04-30');
    expect(list('2024-01-02', '2024-01-01', '-12h')).toBe(
      '2024-01-02T00:00:00 2024-01-01T12:00:00 2024-01-01T00:00:00',
    );
    expect(list('23:00', '23:59', '40m')).toBe('23:00:00 23:40:00');
  });

  it('ends with the calendar, and is empty when the step leads away', () => {
    expect(list('9999-12-30', '9999-12-31', '1d')).toBe('9999-12-30 9999-12-31');
    expect(list('2024-01-02', '2024-01-01', '1d')).toBe('');
  });

  it('refuses a step that might never arrive', () => {
    expect(() => list('2024-01-01', '2024-02-01', '0s')).toThrow('zero');
    expect(() => list('2024-01-01', '2024-02-01', '1d-24h')).toThrow('both ways');
  });
});

describe('random times', () => {
  const draw = (low, high, seed, length) => {
    const times = randomTimes(parseTime(low), parseTime(high), { seed });
    return Array.from({ length }, () => times.next().value);
  };

  it('are even, with both ends included', () => {
    const counts = {};
    for (const date of draw('2024-01-01', '2024-01-04', 1, 4000)) counts[date] = (counts[date] ?? 0) + 1;
    expect(Object.keys(counts).sort()).toEqual(['2024-01-01', '2024-01-02', '2024-01-03', '2024-01-04']);
    for (const count of Object.values(counts)) expect(Math.abs(count - 1000)).toBeLessThan(100);
  });

  it("follow SplitMix64's first output for the seed 0", () => {
    const [value] = draw('2000-01-01T00:00:00', '2000-01-01T00:00:00.999999', 0, 1);
    expect(value.microsecond).toBe(Number(0xe220a8397b1dcdafn % 1_000_000n));
  });

  it('differ without a seed, and refuse an empty range', () => {
    expect(
      time.randomTime(DateTime.min, DateTime.max).equals(time.randomTime(DateTime.min, DateTime.max)),
    ).toBe(false);
    expect(() => draw('2024-01-02', '2024-01-01', 1, 1)).toThrow('the range is empty');
  });
});

describe('the rounded routines', () => {
  const start = time.makeTime(time.makeDate(2024, 1, 10));

  it.each([
    ['Days', '2024-01-12T00:00:00'],
    ['Hours', '2024-01-10T02:00:00'],
    ['Minutes', '2024-01-10T00:02:00'],
    ['Seconds', '2024-01-10T00:00:02'],
    ['Millis', '2024-01-10T00:00:00.002000'],
  ])('take halves of %s away from zero', (name, expected) => {
    const [add, diff] = [time[`add${name}`], time[`diff${name}`]];
    expect(String(add(start, 1.5))).toBe(expected);
    expect([diff(start, add(start, -2.5)), diff(start, add(start, 0.49))]).toEqual([-3, 0]);
    const half = add(start, 1).since(start).divide(2);
    expect([diff(start, start.add(half)), diff(start, start.subtract(half))]).toEqual([1, -1]);
  });

  it('make values and take them apart', () => {
    const value = time.makeTime(
      parseTime('2024-07-01T23:00[Europe/Paris]'),
      time.makeTimeOfDay(8, 30, 0, 250),
    );
    expect(
      [value, time.dateOf(value), time.timeOf(value), time.timeOf(time.dateOf(value))].map(String),
    ).toEqual(['2024-07-01T08:30:00.250000+02:00', '2024-07-01', '08:30:00.250000', '00:00:00']);
    expect(() => time.makeDate(0, 1, 1)).toThrow('from 1 to 9999');
    expect(() => time.makeTimeOfDay(0, 0, 0, 1000)).toThrow('from 0 to 999');
    expect(() => time.dateOf(time.makeTimeOfDay(1, 2))).toThrow('has no date');
  });
});
