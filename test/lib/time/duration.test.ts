import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  Duration,
  InvalidTimeError,
  parseDuration,
  parsePeriod,
  Period,
  TimeOverflowError,
} from '../../../src/lib/time/index.js';
import { failureOf } from './support.js';

const fieldsOf = ({ days, seconds, microseconds }) => [days, seconds, microseconds];

describe('Duration', () => {
  it('keeps only its days negative', () => {
    expect(fieldsOf(Duration.of({ microseconds: -1 }))).toEqual([-1, 86_399, 999_999]);
    expect(fieldsOf(Duration.of({ weeks: 1, hours: 25, minutes: 1, milliseconds: 1500 }))).toEqual([
      8, 3661, 500_000,
    ]);
    expect(fieldsOf(Duration.of({ seconds: 0.1 }).multiply(3))).toEqual([0, 0, 300_000]);
  });

  it('reaches 999,999,999 days and no further', () => {
    expect([Duration.min, Duration.max].map(fieldsOf)).toEqual([
      [-999_999_999, 0, 0],
      [999_999_999, 86_399, 999_999],
    ]);
    for (const call of [
      () => Duration.max.add(Duration.resolution),
      () => Duration.min.subtract(Duration.resolution),
      () => Duration.max.negate(),
      () => parsePeriod('1000000000d'),
    ])
      expect(call).toThrow(TimeOverflowError);
  });

  it('does arithmetic', () => {
    const hour = Duration.of({ hours: 1 });
    expect(
      [
        hour.multiply(-1.5),
        hour.divide(-8),
        hour.negate().abs(),
        hour.subtract(hour),
        Duration.resolution.divide(2),
      ].map(String),
    ).toEqual(['-1h30m', '-7m30s', '1h', '0s', '0.000001s']);
    expect([hour.compare(Duration.zero), hour.equals(parseDuration('3600')), hour.totalSeconds]).toEqual([
      1,
      true,
      3600,
    ]);
    expect(hour.hashCode()).toBe(parseDuration('60m').hashCode());
    expect(() => hour.divide(0)).toThrow('divide a duration by zero');
    expect(() => Duration.of({ months: 1 })).toThrow("'months'");
    expect(() => Duration.of({ hours: NaN })).toThrow('not a finite number');
  });

  it('comes back from its text', () => {
    fc.assert(
      fc.property(fc.bigInt(Duration.min.totalMicroseconds, Duration.max.totalMicroseconds), (micros) => {
        expect(parseDuration(Duration.fromMicroseconds(micros).toJSON()).totalMicroseconds).toBe(micros);
      }),
    );
  });
});

it('rounds a fraction of a unit to the microsecond', () => {
  const third = [Duration.of({ hours: 1 / 3 }), Duration.of({ hours: -1 / 3 }), Period.of({ days: 1 / 3 })];
  expect([...third, Period.of({ weeks: 1 / 7 })].join(' ')).toBe('20m -20m 8h 1d');
});

describe('parsePeriod', () => {
  it.each([
    ['90m', '1h30m'],
    ['1y2mo', '1y2mo'],
    ['-3d', '-3d'],
    ['2 weeks', '14d'],
    ['P1DT2H', '1d2h'],
    ['-p1y2m3w', '-1y2mo21d'],
    ['PT0,5S', '0.5s'],
    ['1.5h', '1h30m'],
    ['1.1h', '1h6m'],
    ['1.5d', '1d12h'],
    ['1.5y', '1y6mo'],
    ['.5s', '0.5s'],
    ['1.9999999s', '1.999999s'],
    ['250ms 3µs', '0.250003s'],
    ['-1d2h', '-1d2h'],
    ['-1d +2h', '-1d+2h'],
    ['1mo -1d', '1mo-1d'],
    ['1 Day, 2 hours and 3 mins', '1d2h3m'],
    ['3 days ago', '-3d'],
    ['in an hour', '1h'],
    ['36:05:00.5', '36h5m0.5s'],
    ['-0:30', '-30m'],
    ['0', '0s'],
    ['-1.02:03:04.5000000', '-1d2h3m4.5s'],
    ['1:02:03:04', '1d2h3m4s'],
    ['1-02:03:04', '1d2h3m4s'],
    ['2 days, 2:03:04.000005', '2d2h3m4.000005s'],
    ['-1 day, 23:00:00', '-1d+23h'],
    ['1 year 2 mons -3 days +04:05:06', '1y2mo-3d+4h5m6s'],
    ['1 day -02:00:00', '1d-2h'],
    ['@ 1 day 2 hours ago', '-1d2h'],
    ['P1DT-2H', '1d-2h'],
    ['"1500000ns"', '0.0015s'],
  ])('reads %s as %s', (text, expected) => {
    expect(String(parsePeriod(text))).toBe(expected);
  });

  it.each([
    ['5', /has no unit/],
    ['1M', /ambiguous/],
    ['1.5mo', /fraction of a month/],
    ['2 wekks', /unknown unit 'wekks'/],
    ['', /not a duration/],
    ['P', /not a duration/],
    ['PT', /not a duration/],
    ['1h30', /not a duration/],
    ['1,5h', /not a duration/],
    ['1 constructor', /unknown unit/],
  ])('refuses %j', (text, message) => {
    const error = failureOf(() => parsePeriod(text));
    expect(error).toBeInstanceOf(InvalidTimeError);
    expect(error.message).toMatch(message);
  });

  it('reads back any period', () => {
    const count = fc.integer({ min: -100_000, max: 100_000 });
    fc.assert(
      fc.property(fc.record({ months: count, days: count, microseconds: fc.maxSafeInteger() }), (fields) => {
        const [period, copy] = [Period.of(fields), parsePeriod(String(Period.of(fields)))];
        expect([copy.months, copy.days, copy.elapsed.totalMicroseconds]).toEqual([
          fields.months,
          fields.days,
          BigInt(fields.microseconds),
        ]);
        expect([copy.equals(period), copy.hashCode(), String(copy.add(period.negate()))]).toEqual([
          true,
          period.hashCode(),
          '0s',
        ]);
      }),
    );
  });
});

describe('parseDuration', () => {
  it('takes a bare number as seconds and a day as 24 hours, and refuses months', () => {
    expect(['0.25', '1d', '1w1s'].map((text) => parseDuration(text).totalSeconds)).toEqual([
      0.25, 86_400, 604_801,
    ]);
    expect(() => parseDuration('1mo')).toThrow('no fixed length');
  });
});
