import { MONTH_NAMES, WEEKDAY_NAMES } from '../names.js';
import type { DateTime } from '../values/date-time.js';

/** A `%`, its flags, width, colons and letter. The `E` and `O` modifiers change nothing in English. */
export const DIRECTIVE = /%([-_0^#+]*)(\d*)[EO]?(:*)(.?)/gs;

/** The conversions that stand for several others. */
export const COMPOSITES: Readonly<Record<string, string>> = {
  c: '%a %b %e %H:%M:%S %-Y',
  D: '%m/%d/%y',
  F: '%Y-%m-%d',
  r: '%I:%M:%S %p',
  R: '%H:%M',
  T: '%H:%M:%S',
  x: '%m/%d/%y',
  X: '%H:%M:%S',
};

type Numeric = readonly [read: (time: DateTime) => number, width: number, pad?: '_'];

const hourOfTwelve = ({ hour }: DateTime): number => hour % 12 || 12;

export const NUMBERS: Readonly<Record<string, Numeric>> = {
  C: [(time) => Math.trunc(time.year / 100), 2],
  d: [(time) => time.day, 2],
  e: [(time) => time.day, 2, '_'],
  f: [(time) => time.microsecond, 6],
  g: [(time) => Math.abs(time.weekDate.year) % 100, 2],
  G: [(time) => time.weekDate.year, 4],
  H: [(time) => time.hour, 2],
  I: [hourOfTwelve, 2],
  j: [(time) => time.dayOfYear, 3],
  k: [(time) => time.hour, 2, '_'],
  l: [hourOfTwelve, 2, '_'],
  m: [(time) => time.month, 2],
  M: [(time) => time.minute, 2],
  q: [(time) => time.quarter, 1],
  s: [(time) => time.toUnix(), 1],
  S: [(time) => time.second, 2],
  u: [(time) => time.weekday, 1],
  U: [(time) => Math.floor((time.dayOfYear + 6 - time.weekdayFromSunday) / 7), 2],
  V: [(time) => time.weekDate.week, 2],
  w: [(time) => time.weekdayFromSunday, 1],
  W: [(time) => Math.floor((time.dayOfYear + 6 - time.weekdayFromMonday) / 7), 2],
  y: [(time) => Math.abs(time.year) % 100, 2],
  Y: [(time) => time.year, 4],
};

const shorten = (names: readonly string[]): string[] => names.map((name) => name.slice(0, 3));
const SHORT_MONTHS = /* @__PURE__ */ shorten(MONTH_NAMES);
const SHORT_WEEKDAYS = /* @__PURE__ */ shorten(WEEKDAY_NAMES);

const shortMonth = ({ month }: DateTime): string => SHORT_MONTHS[month - 1]!;

export const WORDS: Readonly<Record<string, (time: DateTime) => string>> = {
  a: ({ weekday }) => SHORT_WEEKDAYS[weekday - 1]!,
  A: ({ weekday }) => WEEKDAY_NAMES[weekday - 1]!,
  b: shortMonth,
  B: ({ month }) => MONTH_NAMES[month - 1]!,
  h: shortMonth,
  n: () => '\n',
  p: ({ hour }) => (hour < 12 ? 'AM' : 'PM'),
  P: ({ hour }) => (hour < 12 ? 'am' : 'pm'),
  t: () => '\t',
  Z: (time) => time.abbreviation!,
  '%': () => '%',
};
