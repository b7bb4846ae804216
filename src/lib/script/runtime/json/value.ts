/* A script's `Json` in JavaScript. An object is a Map, which keeps every key in its order. */

/** A number that JavaScript would write with other digits, such as `1.50` or `12345678901234567890`. */
export class WrittenNumber {
  readonly digits: string;

  constructor(digits: string) {
    this.digits = digits;
  }

  toString(): string {
    return this.digits;
  }
}

/** No value of a script is JavaScript's `null`. */
export const NULL = Symbol('null');

export type Json = typeof NULL | boolean | number | WrittenNumber | string | Json[] | Map<string, Json>;

export type JsonKind = 'null' | 'boolean' | 'number' | 'string' | 'array' | 'object';

export function kindOf(json: Json): JsonKind {
  if (typeof json !== 'object') return json === NULL ? 'null' : (typeof json as JsonKind);
  return Array.isArray(json) ? 'array' : json instanceof Map ? 'object' : 'number';
}

export function copyJson(json: Json): Json {
  if (Array.isArray(json)) return json.map(copyJson);
  if (!(json instanceof Map)) return json;
  const copy = new Map<string, Json>();
  for (const [key, member] of json) copy.set(key, copyJson(member));
  return copy;
}

/** One spelling for each exact value. */
export function normalizeNumber(number: number | WrittenNumber): string {
  const [, sign, whole, fraction = '', exponent = '0'] = /^(-?)(\d+)(?:\.(\d+))?(?:e(.+))?$/i.exec(
    String(number),
  )!;
  const digits = (whole! + fraction).replace(/^0+/, '');
  let length = digits.length;
  while (digits[length - 1] === '0') length--;
  if (length === 0) return '0';
  return `${sign}${digits.slice(0, length)}e${BigInt(exponent) + BigInt(digits.length - length - fraction.length)}`;
}
