import fc from 'fast-check';
import { Temporal } from 'temporal-polyfill';
import { describe, expect, it } from 'vitest';
import {
  CalendarDate,
  DateTime,
  diffIn,
  getZone,
  periodBetween,
  truncateTime,
} from '../../../src/lib/time/index.js';
import { between, changesOf, secondsInYears, ZONES } from './support.js';

// Temporal has the runtime's zone data and we have the system's, so the years are ones that no release revises.
const [FIRST, LAST] = [1996, 2019];

const pairAt = (seconds, zone) => [
  DateTime.fromUnix(seconds, zone),
  Temporal.Instant.fromEpochMilliseconds(seconds * 1000).toZonedDateTimeISO(zone),
];
const show = (theirs) => theirs.toString({ timeZoneName: 'never' });

describe.each(ZONES)('beside Temporal in %s', (zone) => {
  const changes = [1e9, ...changesOf(getZone(zone), FIRST, LAST)];
  const nearChange = fc
    .tuple(fc.constantFrom(...changes), fc.oneof(between(-7200, 7200), between(-90_000, 90_000)))
    .map(([change, shift]) => change + shift);
  const instant = fc.oneof(nearChange, secondsInYears(FIRST, LAST));

  it('resolves wall times alike', () => {
    fc.assert(
      fc.property(
        nearChange,
        between(-7200, 7200),
        fc.constantFrom('compatible', 'earlier', 'later'),
        (seconds, shift, choice) => {
          const wall = DateTime.fromUnix(seconds, zone).withoutZone().add({ seconds: shift });
          const theirs = Temporal.PlainDateTime.from(String(wall)).toZonedDateTime(zone, {
            disambiguation: choice,
          });
          expect(String(wall.attachZone(zone, { disambiguate: choice }))).toBe(show(theirs));
        },
      ),
    );
  });

  it('adds alike, also when that lands beside a change', () => {
    const size = fc.record({
      months: fc.nat(14),
      days: fc.nat(40),
      minutes: fc.oneof(fc.constant(0), fc.nat(3000)),
    });
    fc.assert(
      fc.property(instant, size, fc.constantFrom('add', 'subtract'), (end, amount, method) => {
        const start = DateTime.fromUnix(end, zone)[method === 'add' ? 'subtract' : 'add']({
          months: amount.months,
          days: amount.days,
        });
        const [ours, theirs] = pairAt(start.toUnix(), zone);
        expect(String(ours[method](amount))).toBe(show(theirs[method](amount)));
      }),
    );
  });

  it('finds the start of the day alike', () => {
    fc.assert(
      fc.property(instant, (seconds) => {
        const [ours, theirs] = pairAt(seconds, zone);
        expect(String(truncateTime(ours, 'day'))).toBe(show(theirs.startOfDay()));
      }),
    );
  });

  it('counts days alike', () => {
    fc.assert(
      fc.property(secondsInYears(FIRST, LAST), instant, (from, to) => {
        const [[ourFrom, theirFrom], [ourTo, theirTo]] = [pairAt(from, zone), pairAt(to, zone)];
        const total = theirFrom.until(theirTo).total({ unit: 'day', relativeTo: theirFrom });
        expect(diffIn(ourFrom, ourTo, 'days', { round: 'none' })).toBeCloseTo(total, 8);
      }),
      { numRuns: 30 },
    );
  });
});

describe('beside Temporal on the whole calendar', () => {
  const date = between(CalendarDate.min.epochDay, CalendarDate.max.epochDay).map((day) =>
    CalendarDate.fromEpochDay(day),
  );
  const plain = ({ year, month, day }) => new Temporal.PlainDate(year, month, day);

  it('has the same derived fields', () => {
    fc.assert(
      fc.property(date, (ours) => {
        const theirs = plain(ours);
        expect([ours.weekDate, ours.dayOfYear, ours.daysInMonth]).toEqual([
          { year: theirs.yearOfWeek, week: theirs.weekOfYear, weekday: theirs.dayOfWeek },
          theirs.dayOfYear,
          theirs.daysInMonth,
        ]);
      }),
      { numRuns: 2000 },
    );
  });

  it('counts months alike from a day that every month has', () => {
    fc.assert(
      fc.property(
        date.filter(({ day }) => day <= 28),
        date,
        (from, to) => {
          const [ours, theirs] = [
            periodBetween(from, to, { largest: 'month' }),
            plain(from).until(plain(to), { largestUnit: 'month' }),
          ];
          expect([ours.months, ours.days]).toEqual([theirs.months, theirs.days]);
        },
      ),
      { numRuns: 500 },
    );
  });
});
