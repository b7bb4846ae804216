import { IllegalArgumentError } from '../errors/index.js';
import { checkChoice } from './errors.js';

export const ROUNDINGS = ['nearest', 'trunc', 'floor', 'ceil', 'none'] as const;

/** `nearest` takes halves away from zero, and `none` keeps the fraction. */
export type Rounding = (typeof ROUNDINGS)[number];

/** An exact quotient, with a positive denominator. The calendar holds more microseconds than a double counts. */
export type Ratio = readonly [numerator: bigint, denominator: bigint];

export function roundRatio([numerator, denominator]: Ratio, rounding: Exclude<Rounding, 'none'>): bigint {
  checkChoice('rounding', rounding, ROUNDINGS);
  const [whole, rest] = [numerator / denominator, numerator % denominator];
  const sign = rest < 0n ? -1n : rest > 0n ? 1n : 0n;
  const outward =
    rounding === 'nearest' ? 2n * rest * sign >= denominator : rounding === (sign < 0n ? 'floor' : 'ceil');
  return outward ? whole + sign : whole;
}

/** Reads digits with an optional sign, fraction and exponent. */
export function parseRatio(decimal: string): Ratio {
  const [digits = '', exponent = '0'] = decimal.split('e');
  const [whole, fraction = ''] = digits.split(/[.,]/);
  const power = BigInt(Number(exponent) - fraction.length);
  const numerator = BigInt(whole + fraction);
  return power < 0n ? [numerator, 10n ** -power] : [numerator * 10n ** power, 1n];
}

/** Takes a number as the decimal that it prints as, so that 0.1 is exactly a tenth. */
export function toRatio(value: number | bigint): Ratio {
  if (typeof value === 'bigint' || Number.isSafeInteger(value)) return [BigInt(value), 1n];
  if (!Number.isFinite(value)) throw new IllegalArgumentError(`${value} is not a finite number`);
  return parseRatio(String(value));
}

export function scaleRatio([numerator, denominator]: Ratio, factor: bigint): Ratio {
  return [numerator * factor, denominator];
}

const SIGNIFICANT_DIGITS = 15;

/** Plain decimal text: to six places or 15 significant digits, whichever is more, without trailing zeros. */
export function formatRatio(ratio: Ratio): string {
  const size = ratio[0] < 0n ? -ratio[0] : ratio[0];
  const places = Math.max(6, SIGNIFICANT_DIGITS + String(ratio[1]).length - String(size).length);
  const digits = String(roundRatio([size * 10n ** BigInt(places), ratio[1]], 'nearest')).padStart(
    places + 1,
    '0',
  );
  const text = `${digits.slice(0, -places)}.${digits.slice(-places)}`.replace(/\.?0*$/, '');
  return ratio[0] < 0n ? `-${text}` : text;
}
