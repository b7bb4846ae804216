/* Between `Json` and the types that it can hold. Each result is new, and shares nothing that can change. */
import { ClassCastError } from '../../../errors/index.js';
import { parseTime } from '../../../time/index.js';
import { describeType, type Type } from '../../check/types.js';
import { formatNumber } from '../format.js';
import type { Warner } from '../options.js';
import { makeEmpty } from '../values.js';
import { copyJson, type Json, kindOf, NULL, WrittenNumber } from './value.js';

export function toJson(type: Type, value: unknown, run: Warner): Json {
  switch (type.kind) {
    case 'Number':
      if (Number.isFinite(value)) return value as number;
      run.warnOnce(`JSON has no ${String(value)}, so null stands for it`);
      return NULL;
    case 'Bytes':
      return (value as Buffer).toString('base64');
    case 'Time':
      return String(value);
    case 'array':
      return (value as unknown[]).map((item) => toJson(type.element, item, run));
    case 'Map': {
      const object = new Map<string, Json>();
      for (const [key, item] of value as Map<string, unknown>)
        object.set(key, toJson(type.element, item, run));
      return object;
    }
    case 'record': {
      const object = new Map<string, Json>();
      for (const field of type.fields.values())
        object.set(field.name, toJson(field.type, (value as Record<string, unknown>)[field.property], run));
      return object;
    }
    default:
      return copyJson(value as Json);
  }
}

export function isBase64(text: string): boolean {
  return /^[\w+/-]*={0,2}$/.test(text);
}

/** Where in a document the conversion is, for its messages. */
export interface Origin {
  format: string;
  path: (string | number)[];
}

function describePlace({ path }: Origin): string {
  return path.length > 0 ? ` at '${path.join('.')}'` : '';
}

function toNumber(json: number | WrittenNumber, run: Warner, origin: Origin): number {
  const number = Number(json);
  if (Math.abs(number) <= Number.MAX_SAFE_INTEGER) return number;
  const digits = String(json);
  const whole = /^(-?\d+)(\.0+)?$/.exec(digits)?.[1];
  if (Number.isFinite(number) && (whole === undefined || BigInt(whole) === BigInt(number))) return number;
  run.warnOnce(
    `a Number cannot hold ${digits.slice(0, 80)}${describePlace(origin)}, which became ${formatNumber(number)}; ` +
      'read it as Json to keep its digits',
    'a large number',
  );
  return number;
}

/** A missing or null value is empty, and members that a record lacks are passed over. */
export function fromJson(
  type: Type,
  json: Json,
  run: Warner,
  origin: Origin = { format: 'JSON', path: [] },
): unknown {
  const read = (inner: Type, key: string | number, part: Json = NULL): unknown => {
    origin.path.push(key);
    const value = fromJson(inner, part, run, origin);
    origin.path.pop();
    return value;
  };
  if (type.kind === 'Json') return copyJson(json);
  if (json === NULL) return makeEmpty(type);
  if (typeof json === 'string') {
    if (type.kind === 'Text') return json;
    if (type.kind === 'Time') return parseTime(json);
    if (type.kind === 'Bytes' && isBase64(json)) return Buffer.from(json, 'base64');
  } else if (typeof json === 'boolean') {
    if (type.kind === 'Logical') return json;
  } else if (typeof json === 'number' || json instanceof WrittenNumber) {
    if (type.kind === 'Number') return toNumber(json, run, origin);
  } else if (Array.isArray(json)) {
    if (type.kind === 'array') return json.map((item, index) => read(type.element, index, item));
  } else if (type.kind === 'Map') {
    return new Map(Array.from(json, ([key, member]) => [key, read(type.element, key, member)]));
  } else if (type.kind === 'record') {
    const record: Record<string, unknown> = {};
    for (const { name, property, type: inner } of type.fields.values())
      record[property] = read(inner, name, json.get(name));
    return record;
  }
  throw new ClassCastError(
    `expected ${describeType(type)}${describePlace(origin)}, found a ${origin.format} ${kindOf(json)}`,
  );
}
