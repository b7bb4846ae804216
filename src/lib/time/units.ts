import { checkChoice } from './errors.js';

export const TIME_UNITS = [
  'year',
  'month',
  'week',
  'day',
  'hour',
  'minute',
  'second',
  'millisecond',
  'microsecond',
] as const;

type Singular = (typeof TIME_UNITS)[number];

/** A unit's name, singular or plural. */
export type TimeUnit = Singular | `${Singular}s`;

/** The units that have a length of their own, given that a day is 24 hours. */
export type FixedUnit = Exclude<TimeUnit, `${'year' | 'month'}${'' | 's'}`>;

/** What one of each unit is made of. Exactly one of the three is not zero. */
export interface UnitSize {
  readonly months: number;
  readonly days: number;
  readonly micros: number;
}

export const DAY_MICROS = 86_400_000_000n;

const SIZES: Readonly<Record<Singular, UnitSize>> = {
  year: { months: 12, days: 0, micros: 0 },
  month: { months: 1, days: 0, micros: 0 },
  week: { months: 0, days: 7, micros: 0 },
  day: { months: 0, days: 1, micros: 0 },
  hour: { months: 0, days: 0, micros: 3_600_000_000 },
  minute: { months: 0, days: 0, micros: 60_000_000 },
  second: { months: 0, days: 0, micros: 1_000_000 },
  millisecond: { months: 0, days: 0, micros: 1000 },
  microsecond: { months: 0, days: 0, micros: 1 },
};

export function sizeOf(unit: TimeUnit): UnitSize {
  const singular = unit.endsWith('s') ? unit.slice(0, -1) : unit;
  checkChoice('unit', singular, TIME_UNITS);
  return SIZES[singular as Singular];
}

export function microsIn(unit: FixedUnit): bigint {
  const { months, days, micros } = sizeOf(unit);
  if (months > 0) checkChoice('unit of fixed length', unit, TIME_UNITS.slice(2));
  return BigInt(days) * DAY_MICROS + BigInt(micros);
}
