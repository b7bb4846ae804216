/* What can go wrong in a script that has passed the checker. */
import { IllegalArgumentError, NilThrownError, SundryError } from '../../errors/index.js';
import { checkLimit } from '../../errors/internal.js';
import { CALL_DEPTH_LIMIT } from '../limits.js';
import { formatNumber } from './format.js';
import { unset } from './values.js';

export function failIndex({ length }: ArrayLike<unknown>, index: number): never {
  const shown = formatNumber(index);
  if (!Number.isInteger(index))
    throw new IllegalArgumentError(`the index ${shown} is not a whole number`, {
      hint: 'round it with Floor or Round',
    });
  const hint = length === 0 ? 'it is empty: add items with Append' : `indexes go from 0 to ${length - 1}`;
  throw new IllegalArgumentError(`there is no item at index ${shown}`, { hint });
}

export function failKey(key: string): never {
  throw new IllegalArgumentError(`the map has no key '${key}'`, {
    hint: 'test with Has, or give Get a fallback',
  });
}

export function failDivision(): never {
  throw new IllegalArgumentError('division by zero');
}

/** The result has the sign of the divisor, so that `-1 Mod 7` is 6. */
export function modulo(dividend: number, divisor: number): number {
  if (divisor === 0) failDivision();
  const rest = dividend % divisor;
  if (rest === 0 || rest < 0 === divisor < 0) return rest;
  // A tiny rest is lost in the sum.
  return rest + divisor === divisor ? 0 : rest + divisor;
}

export function raise(base: number, exponent: number): number {
  if (base === 0 && exponent < 0) failDivision();
  if (base < 0 && !Number.isInteger(exponent))
    throw new IllegalArgumentError(`${formatNumber(base)} has no real power ${formatNumber(exponent)}`);
  return base ** exponent;
}

/** Returns `value` if it is a whole number in the range. */
export function checkWhole(name: string, value: number, min = 0, max = Number.MAX_SAFE_INTEGER): number {
  if (Number.isInteger(value) && value >= min && value <= max) return value;
  const range = max === Number.MAX_SAFE_INTEGER ? `from ${min} up` : `from ${min} to ${max}`;
  throw new IllegalArgumentError(`the ${name} must be a whole number ${range}, not ${formatNumber(value)}`);
}

export function toThrowable(value: unknown): unknown {
  if (value === unset) return new NilThrownError('an error variable that was never set was thrown');
  return typeof value === 'string' ? new SundryError(value) : value;
}

/**
 * Routines that wait use no stack across a wait, so endless recursion needs a count. Awaiting this every so
 * often also empties the stack, whose overflow inside an async function makes Node print to stderr.
 */
export function unwindStack(depth: number): void {
  checkLimit(CALL_DEPTH_LIMIT, depth);
}
