/*
 * `FromJson` and `ToJson` through V8's own parser and writer, which are several times faster than ours. They lose the
 * order of keys that are numbers and the digits of large numbers, and their errors name no place. So at anything of
 * that kind these give up, and the exact way is taken.
 */
import { parseTime } from '../../../time/index.js';
import type { Type } from '../../check/types.js';
import { makeEmpty } from '../values.js';
import { isBase64 } from './convert.js';

type Convert = (value: unknown) => unknown;
type Plain = Record<string, unknown>;

/** An object lists such keys first, and takes `__proto__` for its prototype. */
const UNORDERED_KEY = /^(\d+|__proto__)$/;

function giveUp(): never {
  throw new Error('this needs the exact way');
}

function isObject(value: unknown): value is Plain {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Makes each type's converter once. A type may hold itself, so its parts are looked up when first needed. */
function converterCache(
  make: (type: Type, of: (inner: Type) => Convert) => Convert,
): (type: Type) => Convert {
  const known = new WeakMap<Type, Convert>();
  return function of(type: Type): Convert {
    let convert = known.get(type);
    if (convert) return convert;
    known.set(type, (value) => convert!(value));
    known.set(type, (convert = make(type, of)));
    return convert;
  };
}

function makeReader(type: Type, of: (inner: Type) => Convert): Convert {
  const otherwise = (value: unknown): unknown =>
    value === null || value === undefined ? makeEmpty(type) : giveUp();
  switch (type.kind) {
    case 'Text':
      return (value) => (typeof value === 'string' ? value : otherwise(value));
    case 'Number':
      return (value) =>
        typeof value === 'number' && Math.abs(value) <= Number.MAX_SAFE_INTEGER ? value : otherwise(value);
    case 'Logical':
      return (value) => (typeof value === 'boolean' ? value : otherwise(value));
    case 'Time':
      return (value) => (typeof value === 'string' ? parseTime(value) : otherwise(value));
    case 'Bytes':
      return (value) =>
        typeof value === 'string' && isBase64(value) ? Buffer.from(value, 'base64') : otherwise(value);
    case 'array': {
      const readItem = of(type.element);
      return (value) => {
        if (!Array.isArray(value)) return otherwise(value);
        for (let index = 0; index < value.length; index++) value[index] = readItem(value[index]);
        return value as unknown[];
      };
    }
    case 'Map': {
      const readMember = of(type.element);
      return (value) => {
        if (!isObject(value)) return otherwise(value);
        const keys = Object.keys(value);
        if (keys.length > 1 && UNORDERED_KEY.test(keys[0]!)) giveUp();
        const map = new Map<string, unknown>();
        for (const key of keys) map.set(key, readMember(value[key]));
        return map;
      };
    }
    case 'record': {
      const fields = Array.from(type.fields.values(), (field) => ({ ...field, read: of(field.type) }));
      // What every object inherits, such as `constructor`, is a function, which no reader takes.
      if (type.fields.has('__proto__')) return giveUp;
      return (value) => {
        if (!isObject(value)) return otherwise(value);
        const record: Plain = {};
        for (const { name, property, read } of fields) record[property] = read(value[name]);
        return record;
      };
    }
    default:
      return giveUp;
  }
}

const unchanged: Convert = (value) => value;

function makeWriter(type: Type, of: (inner: Type) => Convert): Convert {
  switch (type.kind) {
    case 'Text':
    case 'Logical':
      return unchanged;
    case 'Number':
      return (value) => (Number.isFinite(value) ? value : giveUp());
    case 'Time':
      return String;
    case 'Bytes':
      return (value) => (value as Buffer).toString('base64');
    case 'array': {
      const writeItem = of(type.element);
      return writeItem === unchanged
        ? unchanged
        : (value) => (value as unknown[]).map((item) => writeItem(item));
    }
    case 'Map': {
      const writeMember = of(type.element);
      return (value) => {
        const object: Plain = {};
        for (const [key, member] of value as Map<string, unknown>)
          object[UNORDERED_KEY.test(key) ? giveUp() : key] = writeMember(member);
        return object;
      };
    }
    case 'record': {
      const fields = Array.from(type.fields.values(), (field) => ({ ...field, write: of(field.type) }));
      if (type.fields.has('__proto__')) return giveUp;
      return (value) => {
        const object: Plain = {};
        for (const { name, property, write } of fields) object[name] = write((value as Plain)[property]);
        return object;
      };
    }
    default:
      return giveUp;
  }
}

const readerOf = /* @__PURE__ */ converterCache(makeReader);
const writerOf = /* @__PURE__ */ converterCache(makeWriter);

function holdsJson(type: Type, seen = new Set<Type>()): boolean {
  if (type.kind === 'Json' || seen.size === seen.add(type).size) return type.kind === 'Json';
  if (type.kind === 'record') return [...type.fields.values()].some((field) => holdsJson(field.type, seen));
  return 'element' in type && holdsJson(type.element, seen);
}

function findMember(value: unknown, key: string): unknown {
  const isThere = Array.isArray(value) ? /^\d+$/.test(key) : isObject(value);
  return isThere && Object.hasOwn(value as object, key) ? (value as Plain)[key] : giveUp();
}

/** The part of a text at `keys` as a value of the type, or nothing if that needs the exact way. */
export function readPlain(type: Type, text: string, keys: readonly string[]): unknown {
  try {
    return holdsJson(type) ? undefined : readerOf(type)(keys.reduce(findMember, JSON.parse(text)));
  } catch {
    return undefined;
  }
}

/** Nothing if the value needs the exact way. */
export function writePlain(type: Type, value: unknown, indent: string): string | undefined {
  try {
    return holdsJson(type) ? undefined : JSON.stringify(writerOf(type)(value), undefined, indent);
  } catch {
    return undefined;
  }
}
