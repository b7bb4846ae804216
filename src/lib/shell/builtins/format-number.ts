// C's conversions of numbers, for `printf`.
export interface Conversion {
  flags: string;
  width: number;
  precision: number | undefined;
  letter: string;
}

/** `length` is what the text counts for, which for a string is its bytes. */
export function pad(text: string, { flags, width }: Conversion, length = text.length): string {
  const room = ' '.repeat(Math.max(0, width - length));
  return flags.includes('-') ? text + room : room + text;
}

function withSign(
  negative: boolean,
  prefix: string,
  digits: string,
  conversion: Conversion,
  mayFill: boolean,
): string {
  const { flags, width, letter } = conversion;
  const positive = 'ouxX'.includes(letter) ? '' : flags.includes('+') ? '+' : flags.includes(' ') ? ' ' : '';
  const head = (negative ? '-' : positive) + prefix;
  const fills = mayFill && flags.includes('0') && !flags.includes('-');
  const text = pad(head + (fills ? digits.padStart(width - head.length, '0') : digits), conversion);
  return letter < 'a' ? text.toUpperCase() : text;
}

export function formatInteger(given: bigint, conversion: Conversion): string {
  const { flags, precision, letter } = conversion;
  const value = 'di'.includes(letter) ? given : BigInt.asUintN(64, given);
  const base = letter === 'o' ? 8 : 'xX'.includes(letter) ? 16 : 10;
  let digits = precision === 0 && value === 0n ? '' : (value < 0n ? -value : value).toString(base);
  digits = digits.padStart(precision ?? 0, '0');
  if (flags.includes('#') && base === 8 && digits[0] !== '0') digits = `0${digits}`;
  const prefix = flags.includes('#') && base === 16 && value !== 0n ? '0x' : '';
  return withSign(value < 0n, prefix, digits, conversion, precision === undefined);
}

/** The value times a power of ten, rounded exactly and to even. `toFixed` rounds a half up, and stops at 1e21. */
function scale(value: number, power: number): bigint {
  let [numerator, denominator] = [value, 1n];
  for (; !Number.isInteger(numerator); numerator *= 2) denominator *= 2n;
  const top = BigInt(numerator) * 10n ** BigInt(Math.max(power, 0));
  const bottom = denominator * 10n ** BigInt(Math.max(-power, 0));
  const [whole, twiceRest] = [top / bottom, (top % bottom) * 2n];
  return whole + BigInt(twiceRest > bottom || (twiceRest === bottom && whole % 2n === 1n));
}

function withPoint(scaled: bigint, places: number): string {
  const digits = String(scaled).padStart(places + 1, '0');
  return `${digits.slice(0, digits.length - places)}.${digits.slice(digits.length - places)}`;
}

function exponentOf(value: number, places: number): number {
  const exponent = Number(value.toExponential(100).split('e')[1]);
  return exponent + Number(String(scale(value, places - exponent)).length > places + 1);
}

export function formatFloat(given: number, conversion: Conversion): string {
  const { flags, precision = 6 } = conversion;
  const letter = conversion.letter.toLowerCase();
  const [value, negative] = [Math.abs(given), given < 0 || Object.is(given, -0)];
  if (!Number.isFinite(value))
    return withSign(negative, '', Number.isNaN(value) ? 'nan' : 'inf', conversion, false);
  const places = letter === 'g' ? Math.max(precision - 1, 0) : precision;
  const exponent = letter === 'f' ? 0 : exponentOf(value, places);
  const isFixed = letter === 'f' || (letter === 'g' && exponent >= -4 && exponent <= places);
  let digits = withPoint(scale(value, places - exponent), isFixed ? places - exponent : places);
  if (!flags.includes('#')) digits = digits.replace(letter === 'g' ? /\.?0*$/ : /\.$/, '');
  if (!isFixed) digits += `e${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(2, '0')}`;
  return withSign(negative, '', digits, conversion, true);
}
