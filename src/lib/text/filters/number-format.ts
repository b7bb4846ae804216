import { IllegalArgumentError, UnsupportedError } from '../../errors/index.js';

/** A positive fraction, or zero. */
export type Ratio = readonly [numerator: bigint, denominator: bigint];

/** To the nearest whole number, and from halfway to the even one. */
export function roundRatio([numerator, denominator]: Ratio): bigint {
  const [whole, twiceRest] = [numerator / denominator, 2n * (numerator % denominator)];
  return twiceRest > denominator || (twiceRest === denominator && whole % 2n === 1n) ? whole + 1n : whole;
}

function roundToPlaces([numerator, denominator]: Ratio, places: number): bigint {
  const scale = 10n ** BigInt(Math.abs(places));
  return roundRatio(places < 0 ? [numerator, denominator * scale] : [numerator * scale, denominator]);
}

export function withPoint(digits: bigint, places: number): string {
  const text = String(digits).padStart(places + 1, '0');
  return places === 0 ? text : `${text.slice(0, -places)}.${text.slice(-places)}`;
}

/** The power of ten of a number's first digit, once it is rounded to `places` digits after that. */
function exponentOf(value: Ratio, places: number): number {
  if (value[0] === 0n) return 0;
  let exponent = String(value[0]).length - String(value[1]).length - 1;
  while (String(roundToPlaces(value, places - exponent)).length > places + 1) exponent++;
  return exponent;
}

function formatMagnitude(value: Ratio, conversion: string, precision: number, keepsPoint: boolean): string {
  const isGeneral = conversion === 'g';
  const places = isGeneral ? Math.max(precision - 1, 0) : precision;
  const exponent = conversion === 'f' ? 0 : exponentOf(value, places);
  const isFixed = conversion === 'f' || (isGeneral && exponent >= -4 && exponent <= places);
  let digits = withPoint(roundToPlaces(value, places - exponent), isFixed ? places - exponent : places);
  if (keepsPoint && !digits.includes('.')) digits += '.';
  if (isGeneral && !keepsPoint && digits.includes('.')) digits = digits.replace(/\.?0*$/, '');
  return isFixed
    ? digits
    : `${digits}e${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(2, '0')}`;
}

/** Compiles a format of C's `printf` that has one `%f`, `%e` or `%g`. */
export function parseNumberFormat(format: string): (isNegative: boolean, value: Ratio) => string {
  const [, before, flags = '', width = '', precision = '6', conversion = '', after = ''] =
    /^((?:[^%]|%%)*)%([-+ #0']*)(\d*)(?:\.(\d*))?L?([aefgAEFG])((?:[^%]|%%)*)$/.exec(format) ?? [];
  if (before === undefined)
    throw new IllegalArgumentError(`the format '${format}' needs just one %f, %e or %g`);
  if (/a/i.test(conversion)) throw new UnsupportedError(`%${conversion} is not supported`);
  return (isNegative, value) => {
    const sign = isNegative ? '-' : flags.includes('+') ? '+' : flags.includes(' ') ? ' ' : '';
    let digits = formatMagnitude(value, conversion.toLowerCase(), Number(precision), flags.includes('#'));
    if (conversion < 'a') digits = digits.toUpperCase();
    if (flags.includes('0') && !flags.includes('-'))
      digits = digits.padStart(Number(width) - sign.length, '0');
    const number = flags.includes('-')
      ? (sign + digits).padEnd(Number(width))
      : (sign + digits).padStart(Number(width));
    return before.replaceAll('%%', '%') + number + after.replaceAll('%%', '%');
  };
}
