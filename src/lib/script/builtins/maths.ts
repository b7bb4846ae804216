import { BadFormatError, IllegalArgumentError } from '../../errors/index.js';
import { cosDegrees, RADIANS_PER_DEGREE, sinDegrees } from '../draw/angles.js';
import { checkWhole } from '../runtime/checks.js';
import { formatNumber } from '../runtime/format.js';
import { type Group, pure } from './entry.js';

function readNumber(text: string): number {
  return /^\s*([+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?|0x[\da-f]+)\s*$/i.test(text) ? Number(text) : NaN;
}

export function parseNumber(text: string): number {
  const value = readNumber(text);
  if (Number.isFinite(value)) return value;
  throw new BadFormatError(`'${text.slice(0, 80)}' is not a number`, { hint: 'write it as 42, -1.5 or 2e6' });
}

function failDomain(name: string, value: number): never {
  throw new IllegalArgumentError(`${name} is not defined for ${formatNumber(value)}`);
}

/** Goes by the digits that `Output` shows, so that 1.005 rounds to 1.01 although its double is a little less. */
function round(value: number, digits: number): number {
  if (digits === 0) return value < 0 ? 0 - Math.round(-value) : Math.round(value);
  const factor = 10 ** Math.abs(checkWhole('number of digits', digits, -20, 20));
  if (digits < 0) return round(value / factor, 0) * factor;
  return Math.abs(value * factor) < 1e15
    ? round(Number((value * factor).toPrecision(15)), 0) / factor
    : value;
}

function formatFixed(value: number, digits: number): string {
  const text = round(value, checkWhole('number of digits', digits, 0, 20)).toFixed(digits);
  // From 1e21 up, toFixed writes an exponent.
  return text.includes('e') ? formatNumber(value) + (0).toFixed(digits).slice(1) : text;
}

function tanDegrees(degrees: number): number {
  return sinDegrees(degrees) / (cosDegrees(degrees) || failDomain('Tan', degrees));
}

function inverse(name: string, radians: (ratio: number) => number): (ratio: number) => number {
  return (ratio) => (Math.abs(ratio) > 1 ? failDomain(name, ratio) : radians(ratio) / RADIANS_PER_DEGREE);
}

function logarithm(name: string, log: (value: number) => number): (value: number) => number {
  return (value) => (value > 0 ? log(value) : failDomain(name, value));
}

function bitwise(combine: (a: bigint, b: bigint) => bigint): (a: number, b: number) => number {
  return (a, b) => Number(combine(BigInt(checkWhole('operand', a)), BigInt(checkWhole('operand', b))));
}

export const MATHS: Group = {
  title: 'Maths',
  intro: 'Angles are in degrees. A value that a function is not defined for is an `IllegalArgumentError`.',
  routines: [
    pure('Const Number Pi', "A circle's circumference over its diameter.", Math.PI),
    pure(
      'Const Number Infinity',
      'More than any other number. As a limit or a timeout it means none.',
      Infinity,
    ),
    pure('Number Abs(Number n)', 'Without its sign.', Math.abs),
    pure('Number Sign(Number n)', '-1, 0 or 1.', Math.sign),
    pure('Number Floor(Number n)', 'Rounded down.', Math.floor),
    pure('Number Ceil(Number n)', 'Rounded up.', Math.ceil),
    pure('Number Trunc(Number n)', 'Rounded toward zero.', Math.trunc),
    pure('Number Round(Number n, Number digits = 0)', 'To the nearest, with halves away from zero.', round),
    pure('Number Sqrt(Number n)', 'The square root.', (n: number) =>
      n < 0 ? failDomain('Sqrt', n) : Math.sqrt(n),
    ),
    pure('Number Exp(Number n)', 'e to the power `n`.', Math.exp),
    pure('Number Ln(Number n)', 'The natural logarithm.', logarithm('Ln', Math.log)),
    pure('Number Log10(Number n)', 'The logarithm to base 10.', logarithm('Log10', Math.log10)),
    pure('Number Log2(Number n)', 'The logarithm to base 2.', logarithm('Log2', Math.log2)),
    pure('Number Sin(Number degrees)', 'The sine.', sinDegrees),
    pure('Number Cos(Number degrees)', 'The cosine.', cosDegrees),
    pure('Number Tan(Number degrees)', 'The tangent.', tanDegrees),
    pure('Number Asin(Number ratio)', 'The angle with this sine.', inverse('Asin', Math.asin)),
    pure('Number Acos(Number ratio)', 'The angle with this cosine.', inverse('Acos', Math.acos)),
    pure(
      'Number Atan(Number ratio)',
      'The angle with this tangent.',
      (ratio: number) => Math.atan(ratio) / RADIANS_PER_DEGREE,
    ),
    pure(
      'Number Atan2(Number y, Number x)',
      'The angle of a point, from -180 to 180.',
      (y: number, x: number) => Math.atan2(y, x) / RADIANS_PER_DEGREE,
    ),
    pure(
      'Number BitAnd(Number a, Number b)',
      'Bit by bit, for whole numbers from 0 up.',
      bitwise((a, b) => a & b),
    ),
    pure(
      'Number BitOr(Number a, Number b)',
      'Bit by bit.',
      bitwise((a, b) => a | b),
    ),
    pure(
      'Number BitXor(Number a, Number b)',
      'Bit by bit.',
      bitwise((a, b) => a ^ b),
    ),
    pure('Number Random()', 'From 0 up to but not including 1. For secrets, use `RandomBytes`.', Math.random),
    pure(
      'Number RandomInteger(Number low, Number high)',
      'A whole number, with both ends included.',
      (low: number, high: number) => {
        checkWhole('high end', high, checkWhole('low end', low, Number.MIN_SAFE_INTEGER));
        return low + Math.floor(Math.random() * (high - low + 1));
      },
    ),
    pure(
      'Number ToNumber(Text text)',
      'Reads `42`, `-1.5`, `2e6` or `0xFF`. Anything else is a `BadFormatError`.',
      parseNumber,
    ),
    pure('Logical IsNumber(Text text)', 'Whether `ToNumber` can read it.', (text: string) =>
      Number.isFinite(readNumber(text)),
    ),
    pure(
      'Text Fixed(Number n, Number digits)',
      'With exactly this many digits after the point.',
      formatFixed,
    ),
  ],
};
