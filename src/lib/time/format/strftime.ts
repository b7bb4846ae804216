import { checkLimit } from '../../errors/internal.js';
import { FIELD_WIDTH_LIMIT } from '../limits.js';
import type { DateTime } from '../values/date-time.js';
import type { ZoneState } from '../zones/zone.js';
import { COMPOSITES, DIRECTIVE, NUMBERS, WORDS } from './conversions.js';
import { writeClock, writeDate, writeOffset, writeYear } from './iso.js';
import { render, type Write } from './writer.js';

interface Directive {
  flags: string;
  /** The last of the flags `-`, `_`, `0` and `+`. */
  pad: string | undefined;
  width: number | undefined;
  colons: number;
  letter: string;
}

export interface Pattern {
  write: Write<DateTime>;
  needsZone: boolean;
}

/** Zeros go between the sign and the digits, and spaces before both. */
function padNumber(sign: string, digits: string, width: number, pad: string): string {
  if (pad === '-') return sign + digits;
  return pad === '_' ? (sign + digits).padStart(width) : sign + digits.padStart(width - sign.length, '0');
}

function compileNumber({ letter, pad: ownPad, width: ownWidth }: Directive): Write<DateTime> {
  const [read, usualWidth, usualPad = '0'] = NUMBERS[letter]!;
  const [pad, width] = [ownPad ?? usualPad, ownWidth ?? usualWidth];
  if (pad === '0' && width === 2 && usualWidth === 2 && letter !== 'C')
    return (time, out) => out.pair(read(time));
  const plus = pad === '+' && width > usualWidth && 'CgGyY'.includes(letter) ? '+' : '';
  return (time, out) => {
    const value = read(time);
    if (value >= 1000 && value <= 9999 && width <= 4) return writeYear(value, out);
    // The century before year 0 is -0.
    const sign = value < 0 || Object.is(value, -0) ? '-' : plus;
    out.text(padNumber(sign, String(Math.abs(value)), width, pad));
  };
}

function compileText(
  read: (time: DateTime) => string,
  { flags, pad, width = 0, letter }: Directive,
): Write<DateTime> {
  const opposite = flags.includes('#') && /[aAbBhpZ]/.test(letter);
  const lower = letter === 'P' || (opposite && /[pZ]/.test(letter));
  const upper = opposite || flags.includes('^');
  if (!lower && !upper && width === 0) return (time, out) => out.text(read(time));
  return (time, out) => {
    const text = lower ? read(time).toLowerCase() : upper ? read(time).toUpperCase() : read(time);
    out.text(pad === '-' ? text : text.padStart(width, pad === '0' || pad === '+' ? '0' : ' '));
  };
}

/** For `%N` the width counts digits, and padding stands in for zeros at the end. */
function compileFraction({ pad, width }: Directive, nanos: number): Write<DateTime> {
  const digits = width ?? 9;
  const trims = pad === '_' || (pad === '-' && width !== undefined);
  return ({ microsecond }, out) => {
    const text = String(microsecond * 1000 + nanos)
      .padStart(9, '0')
      .padEnd(digits, '0')
      .slice(0, digits);
    out.text(trims ? text.replace(/(?<=.)0+$/, '').padEnd(pad === '_' ? digits : 0) : text);
  };
}

function compileOffset({ pad = '0', width, colons }: Directive): Write<DateTime> {
  const known = new WeakMap<ZoneState, string>();
  const spell = ({ offset, abbreviation }: ZoneState): string => {
    const [hours = '', minutes = '', seconds = '00'] = render(writeOffset, Math.abs(offset))
      .slice(1)
      .split(':');
    const full = `${hours}:${minutes}:${seconds}`;
    const digits = [hours + minutes, `${hours}:${minutes}`, full, full.replace(/(:00)+$/, '')][colons]!;
    // The zone database has -00 for a place that had no local time, such as a base before it was built.
    const sign = offset < 0 || abbreviation === '-00' ? '-' : '+';
    return padNumber(sign, digits.replace(/^0+(?=\d)/, ''), width ?? digits.length + 1, pad);
  };
  return ({ state }, out) => out.text(known.get(state!) ?? known.set(state!, spell(state!)).get(state!)!);
}

function compileComposite(directive: Directive): Write<DateTime> {
  const { flags, pad = '', width, letter } = directive;
  // The flags and width of `%F` belong to its year.
  if (letter === 'F' && (pad || width))
    return compilePattern(`%${pad}${Math.max(1, (width ?? 0) - 6)}Y-%m-%d`).write;
  const { write } = compilePattern(letter === 'D' ? `%m/%d/%${pad}y` : COMPOSITES[letter]!);
  if (flags || width) return compileText((time) => render(write, time), directive);
  if (letter === 'F') return (time, out) => (time.year < 0 ? write : writeDate)(time, out);
  return letter === 'T' ? writeClock : write;
}

function compileDirective(directive: Directive, nanos: number): Write<DateTime> | undefined {
  const { letter, colons } = directive;
  if (letter === 'z' && colons <= 3) return compileOffset(directive);
  if (colons > 0) return undefined;
  if (letter === 'N') return compileFraction(directive, nanos);
  if (letter in NUMBERS) return compileNumber(directive);
  if (letter in WORDS) return compileText(WORDS[letter]!, directive);
  return letter in COMPOSITES ? compileComposite(directive) : undefined;
}

function compileLiteral(text: string): Write<DateTime> {
  const code = text.charCodeAt(0);
  return text.length === 1 && code < 0x80 ? (_, out) => out.code(code) : (_, out) => out.text(text);
}

/** Compiles GNU's conversions and flags, in the C locale. As there, one that is unknown stands for itself. */
export function compilePattern(pattern: string, nanos = 0): Pattern {
  const steps: Write<DateTime>[] = [];
  let [literalStart, needsZone] = [0, false];
  const addLiteral = (text: string): void => void (text && steps.push(compileLiteral(text)));
  for (const match of pattern.matchAll(DIRECTIVE)) {
    const [whole, flags = '', digits, colons = '', letter = ''] = match;
    const width = digits ? Number(digits) : undefined;
    checkLimit(FIELD_WIDTH_LIMIT, width ?? 0);
    const pad = flags.replace(/[#^]/g, '').at(-1);
    const step = compileDirective({ flags, pad, width, colons: colons.length, letter }, nanos);
    if (!step) continue;
    addLiteral(pattern.slice(literalStart, match.index));
    steps.push(step);
    literalStart = match.index + whole.length;
    needsZone ||= 'szZ'.includes(letter);
  }
  addLiteral(pattern.slice(literalStart));
  return {
    needsZone,
    write: (time, out) => {
      for (const step of steps) step(time, out);
    },
  };
}
