import { ExpansionError } from '../state/errors.js';

/** A 64-bit integer. It is a `bigint` only where a number would not be exact. */
export type Integer = number | bigint;

type Operation = (a: Integer, b: Integer) => Integer;

export function narrow(value: bigint): Integer {
  const wrapped = BigInt.asIntN(64, value);
  return Number.isSafeInteger(Number(wrapped)) ? Number(wrapped) : wrapped;
}

function operation(
  wide: (a: bigint, b: bigint) => bigint,
  quick?: (a: number, b: number) => number,
): Operation {
  return (a, b) => {
    const result = quick && typeof a === 'number' && typeof b === 'number' ? quick(a, b) : NaN;
    // Adding 0 turns -0 into 0.
    return Number.isSafeInteger(result) ? result + 0 : narrow(wide(BigInt(a), BigInt(b)));
  };
}

function divisor(value: bigint): bigint {
  if (value === 0n) throw new ExpansionError('division by zero');
  return value;
}

function power(base: bigint, exponent: bigint): bigint {
  if (exponent < 0n) throw new ExpansionError('the exponent is below zero');
  if (exponent === 0n) return 1n;
  return BigInt.asIntN(64, power(base, exponent / 2n) ** 2n * (exponent % 2n ? base : 1n));
}

export const OPERATIONS: Readonly<Record<string, Operation>> = {
  '+': operation(
    (a, b) => a + b,
    (a, b) => a + b,
  ),
  '-': operation(
    (a, b) => a - b,
    (a, b) => a - b,
  ),
  '*': operation(
    (a, b) => a * b,
    (a, b) => a * b,
  ),
  '/': operation(
    (a, b) => a / divisor(b),
    (a, b) => (a - (a % b)) / b,
  ),
  '%': operation(
    (a, b) => a % divisor(b),
    (a, b) => a % b,
  ),
  '**': operation(power),
  '<<': operation((a, b) => a << (b & 63n)),
  '>>': operation((a, b) => a >> (b & 63n)),
  '&': operation((a, b) => a & b),
  '|': operation((a, b) => a | b),
  '^': operation((a, b) => a ^ b),
  '<': (a, b) => Number(a < b),
  '<=': (a, b) => Number(a <= b),
  '>': (a, b) => Number(a > b),
  '>=': (a, b) => Number(a >= b),
  '==': (a, b) => Number(a === b),
  '!=': (a, b) => Number(a !== b),
  ',': (_, b) => b,
};

const DIGITS = '0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ@_';
const LARGEST = 2n ** 63n - 1n;

/** Reads the usual case quickly: a few digits that do not start an octal number. */
export function parseDecimal(text: string): number | undefined {
  if (text.length === 0 || text.length > 15 || (text.length > 1 && text[0] === '0')) return undefined;
  let value = 0;
  for (let at = 0; at < text.length; at++) {
    const digit = text.charCodeAt(at) - 48;
    if (digit < 0 || digit > 9) return undefined;
    value = value * 10 + digit;
  }
  return value;
}

/** Reads a constant as C writes it, or as bash's `BASE#DIGITS`. dash stops at the largest, and bash wraps around. */
export function parseConstant(text: string, bash: boolean): Integer | undefined {
  const decimal = parseDecimal(text);
  if (decimal !== undefined) return decimal;
  const [, prefix, digits] = /^(0[xX]|[1-9]\d?#|0|)(.*)$/s.exec(text) as unknown as [string, string, string];
  const base = prefix === '' ? 10 : prefix === '0' ? 8 : prefix.endsWith('#') ? parseInt(prefix) : 16;
  if (prefix.endsWith('#') && (!bash || base < 2 || base > 64)) return undefined;
  if (digits === '' && prefix !== '0') return undefined;
  let value = 0n;
  for (const character of base > 36 ? digits : digits.toLowerCase()) {
    const digit = DIGITS.indexOf(character);
    if (digit === -1 || digit >= base) return undefined;
    value = value * BigInt(base) + BigInt(digit);
  }
  return narrow(!bash && value > LARGEST ? LARGEST : value);
}
