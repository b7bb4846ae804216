import { MONTH_NAMES, WEEKDAY_NAMES } from '../../names.js';
import { ABBREVIATIONS } from '../../zones/abbreviations.js';

export type ShiftUnit = 'year' | 'month' | 'day' | 'second';

/**
 * A token's kind is one character, so that a run of them can be matched as text:
 *
 * - `n` a number, `s` one with a sign, `f` one with a fraction, and `g` one with both;
 * - `m` a month, `w` a weekday, `h` am or pm, `o` an ordinal such as `next`, `a` ago or hence, `d` a word such as `today`;
 * - `u` a unit, and `c` the unit of seconds;
 * - `z` a zone in standard time, `y` one in summer, `l` one of the reading zone's abbreviations, and `x` the word `DST`;
 * - the letter `T`, punctuation as itself, and `?` for anything else.
 */
export interface Token {
  kind: string;
  value: number;
  /** Of a number. */
  digits?: number;
  isNegative?: boolean;
  unit?: ShiftUnit;
  /** The nanoseconds after `value`, which is rounded down. */
  nanos?: number;
}

const UNITS: Readonly<Record<string, readonly [ShiftUnit, number]>> = {
  YEAR: ['year', 1],
  MONTH: ['month', 1],
  FORTNIGHT: ['day', 14],
  WEEK: ['day', 7],
  DAY: ['day', 1],
  HOUR: ['second', 3600],
  MINUTE: ['second', 60],
  MIN: ['second', 60],
  SECOND: ['second', 1],
  SEC: ['second', 1],
};

/** From -1 on. `second` is a unit. */
const ORDINALS = 'LAST THIS FIRST - THIRD FOURTH FIFTH SIXTH SEVENTH EIGHTH NINTH TENTH ELEVENTH TWELFTH';

const WORDS: Readonly<Record<string, readonly [kind: string, value: number]>> = {
  AM: ['h', 0],
  PM: ['h', 12],
  NEXT: ['o', 1],
  AGO: ['a', -1],
  HENCE: ['a', 1],
  YESTERDAY: ['d', -1],
  TODAY: ['d', 0],
  NOW: ['d', 0],
  TOMORROW: ['d', 1],
  SEPT: ['m', 9],
  TUES: ['w', 2],
  WEDNES: ['w', 3],
  THUR: ['w', 4],
  THURS: ['w', 4],
  DST: ['x', 0],
  T: ['T', -7 * 3600],
};

/** The abbreviations that GNU knows and means as we do. */
const STANDARD_ZONES = /^(?:[ACEMNP]ST|AKST|ART|BRT|[CEMW]ET|[CEW]AT|CLT|HST|[IJK]ST|MEZ|MSK|NZST|SAST|SGT)$/;
const SUMMER_ZONES = /^(?:[ACEMNP]DT|AKDT|BST|[CEMW]EST|CLST|MESZ|MSD|NZDT)$/;

function findName(names: readonly string[], word: string): number {
  return names.findIndex((name) => [name, name.slice(0, 3)].some((form) => form.toUpperCase() === word)) + 1;
}

function findZone(word: string, local: ReadonlyMap<string, boolean>): Token | undefined {
  if (/^(GMT|UTC?|Z)$/.test(word)) return { kind: 'z', value: 0 };
  if (local.has(word)) return { kind: 'l', value: Number(local.get(word)) };
  const kind = STANDARD_ZONES.test(word) ? 'z' : SUMMER_ZONES.test(word) ? 'y' : undefined;
  if (kind) return { kind, value: ABBREVIATIONS[word]![0] * 3600 };
  // The military zones.
  const hours = word.length === 1 ? 'YXWVUTSRQPONZABCDEFGHIKLM'.indexOf(word) : -1;
  return hours < 0 ? undefined : { kind: 'z', value: (hours - 12) * 3600 };
}

function classifyWord(typed: string, local: ReadonlyMap<string, boolean>): Token {
  const word = typed.toUpperCase().replace(/^([AP])\.M\.$/, '$1M');
  if (Object.hasOwn(WORDS, word)) return { kind: WORDS[word]![0], value: WORDS[word]![1] };
  const name = word.replace(/^(\w{3})\.$/, '$1');
  const [month, weekday] = [findName(MONTH_NAMES, name), findName(WEEKDAY_NAMES, name)];
  if (month || weekday) return { kind: month ? 'm' : 'w', value: month || weekday };
  const [unit, size = 0] = UNITS[word.replace(/S$/, '')] ?? [];
  if (unit) return { kind: unit === 'second' && size === 1 ? 'c' : 'u', value: size, unit };
  const ordinal = ORDINALS.split(' ').indexOf(word);
  if (ordinal >= 0) return { kind: 'o', value: ordinal - 1 };
  return findZone(word.replaceAll('.', ''), local) ?? { kind: '?', value: 0 };
}

function classifyNumber(sign: string | undefined, digits: string, fraction: string | undefined): Token {
  const isNegative = sign === '-';
  const whole = isNegative ? 0 - Number(digits) : Number(digits);
  if (fraction === undefined)
    return { kind: sign ? 's' : 'n', value: whole, digits: digits.length, isNegative };
  const nanos = Number(fraction.slice(0, 9).padEnd(9, '0'));
  const borrows = isNegative && nanos > 0;
  return { kind: sign ? 'g' : 'f', value: borrows ? whole - 1 : whole, nanos: borrows ? 1e9 - nanos : nanos };
}

/** @param local Whether each of the reading zone's abbreviations is that of its summer. */
export function tokenize(typed: string, local: ReadonlyMap<string, boolean>): Token[] {
  let text = typed;
  // Comments nest, and one that is left open runs to the end.
  while (text.includes('(')) text = text.replace(/\([^()]*(?:\)|$)/g, '\0');
  // A sign that no number follows means nothing.
  const matches = text.matchAll(/(?:([+-])\s*)?(\d+)(?:[.,](\d+))?|([a-z][a-z.]*)|[^\s\0+-]/gi);
  return Array.from(matches, ([whole, sign, digits, fraction, word]) => {
    if (digits) return classifyNumber(sign, digits, fraction);
    return word ? classifyWord(word, local) : { kind: ':/,@'.includes(whole) ? whole : '?', value: 0 };
  });
}
