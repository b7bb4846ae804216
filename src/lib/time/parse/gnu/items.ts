import { InvalidTimeError } from '../../errors.js';
import { widenYear } from '../parts.js';
import type { ShiftUnit, Token } from './tokens.js';

/** What the items of a text have said. Each but the shift may be said once. */
export interface Items {
  date?: { year: number | undefined; month: number; day: number };
  clock?: { hour: number; minute: number; second: number; nanos: number };
  weekday?: { ordinal: number; number: number };
  zone?: { offset: number } | { isDst: boolean };
  shift?: Record<ShiftUnit | 'nanos', number>;
}

type Action = (items: Items, tokens: Token[]) => void;

function say<Key extends Exclude<keyof Items, 'shift'>>(items: Items, key: Key, value: Items[Key]): void {
  if (items[key]) throw new InvalidTimeError(`it has more than one ${key === 'clock' ? 'time of day' : key}`);
  items[key] = value;
}

function yearOf({ value, digits }: Token): number {
  return digits === 2 ? widenYear(Math.abs(value)) : Math.abs(value);
}

function sayDate(items: Items, year: Token | undefined, month: Token, day: Token): void {
  say(items, 'date', { year: year && yearOf(year), month: Math.abs(month.value), day: Math.abs(day.value) });
}

/** `+1`, `+0130` or `+1:30`, from the token with the sign on. */
function offsetOf(tokens: Token[]): number {
  const [hours, , minutes] = tokens.slice(tokens.findIndex(({ kind }) => kind === 's'));
  const size = Math.abs(hours!.value);
  const inMinutes =
    minutes || hours!.digits! <= 2
      ? size * 60 + (minutes?.value ?? 0)
      : Math.floor(size / 100) * 60 + (size % 100);
  if (inMinutes > 24 * 60) throw new InvalidTimeError('its offset is more than a day');
  return (hours!.isNegative ? -60 : 60) * inMinutes;
}

const sayClock: Action = (items, tokens) => {
  const end = tokens.findIndex(({ kind }) => kind === 's' || kind === 'h');
  const [hours, , minutes, , seconds] = end < 0 ? tokens : tokens.slice(0, end);
  let hour = hours!.value;
  if (tokens[end]?.kind === 'h') {
    if (hour < 1 || hour > 12)
      throw new InvalidTimeError(`the hour must be from 1 to 12 with am or pm, not ${hour}`);
    hour = (hour % 12) + tokens[end].value;
  }
  say(items, 'clock', {
    hour,
    minute: minutes?.value ?? 0,
    second: seconds?.value ?? 0,
    nanos: seconds?.nanos ?? 0,
  });
  if (tokens[end]?.kind === 's') say(items, 'zone', { offset: offsetOf(tokens) });
};

const addShift: Action = (items, tokens) => {
  const shift = (items.shift ??= { year: 0, month: 0, day: 0, second: 0, nanos: 0 });
  const at = tokens.findIndex(({ unit }) => unit);
  const [count, unit, ago] = [tokens[at - 1], tokens[at]!, tokens[at + 1]?.value ?? 1];
  shift[unit.unit!] += (count?.value ?? 1) * unit.value * ago;
  shift.nanos += (count?.nanos ?? 0) * ago;
};

/** A number by itself is the year that a date lacks, or else a date or a time of day by its length. */
const sayNumber: Action = (items, [number]) => {
  const { value, digits = 0 } = number!;
  const [high, low] = [Math.floor(value / 100), value % 100];
  if (items.date && items.date.year === undefined && !items.shift && (items.clock || digits > 2)) {
    items.date.year = yearOf(number!);
  } else if (digits > 4) {
    const year = yearOf({ kind: 'n', value: Math.floor(high / 100), digits: digits - 4 });
    say(items, 'date', { year, month: high % 100, day: low });
  } else {
    const [hour, minute] = digits > 2 ? [high, low] : [value, 0];
    say(items, 'clock', { hour, minute, second: 0, nanos: 0 });
  }
};

/** Does `action` for the first token, and takes the two after it as a shift. */
const thenShift =
  (action: Action): Action =>
  (items, tokens) => {
    action(items, tokens.slice(0, 1));
    addShift(items, tokens.slice(1));
  };

const sayZone: Action = (items, tokens) => {
  const extra = tokens[1]?.kind === 'x' ? 3600 : tokens[1] ? offsetOf(tokens) : 0;
  say(items, 'zone', { offset: tokens[0]!.value + extra });
};

const CLOCK = 'n:n(?::[nf])?';
const OFFSET = 's(?::n)?';

/** The items, as runs of the kinds of token. The first that fits is taken, so `12:00 +1 day` has an offset. */
const RULES: readonly (readonly [kinds: string, Action])[] = [
  [
    `nssT(?:${CLOCK}(?:${OFFSET})?|n${OFFSET})`,
    (items, [year, month, day, , ...clock]) => {
      sayDate(items, year, month!, day!);
      sayClock(items, clock);
    },
  ],
  ['nss(?!T)', (items, [year, month, day]) => sayDate(items, year, month!, day!)],
  ['ns[uc]', thenShift(sayNumber)],
  [`${CLOCK}(?:h|${OFFSET})?|nh|ns:n|ns(?!s)`, sayClock],
  [
    'n/n(?:/n)?',
    (items, [a, , b, , c]) => (c && a!.digits! >= 4 ? sayDate(items, a, b!, c) : sayDate(items, c, a!, b!)),
  ],
  ['nm[sn]?', (items, [day, month, year]) => sayDate(items, year, month!, day!)],
  ['mss|mn(?:,n)?', (items, [month, day, ...rest]) => sayDate(items, rest.at(-1), month!, day!)],
  ['w,?', (items, [day]) => say(items, 'weekday', { ordinal: 0, number: day!.value })],
  [
    '[on]w',
    (items, [ordinal, day]) => say(items, 'weekday', { ordinal: ordinal!.value, number: day!.value }),
  ],
  ['(?:[ons]?[uc]|[fg]c)a?', addShift],
  ['d', (items, [day]) => addShift(items, [{ ...day!, unit: 'day' }])],
  ['[zT]s[uc]', thenShift(sayZone)],
  [`z(?:x|${OFFSET})?|y|T`, sayZone],
  ['lx?', (items, [zone, dst]) => say(items, 'zone', { isDst: dst !== undefined || zone!.value === 1 })],
  ['n', sayNumber],
];

/** Returns nothing if the tokens are not a list of items. */
export function readItems(tokens: Token[]): Items | undefined {
  const kinds = tokens.map(({ kind }) => kind).join('');
  const items: Items = {};
  for (let at = 0; at < kinds.length;) {
    const rest = kinds.slice(at);
    const rule = RULES.find(([syntax]) => new RegExp(`^(?:${syntax})`).test(rest));
    if (!rule) return undefined;
    rule[1](items, tokens.slice(at, (at += new RegExp(rule[0]).exec(rest)![0].length)));
  }
  return items;
}
