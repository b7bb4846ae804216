import { BadFormatError, ClassCastError } from '../../errors/index.js';
import { parseTime } from '../../time/index.js';
import { describeType, type Type } from '../check/types.js';
import { checkWhole } from '../runtime/checks.js';
import { makeEmpty } from '../runtime/values.js';
import type { Group } from './entry.js';

function toPlain(type: Type, value: unknown): unknown {
  if (type.kind === 'Bytes') return (value as Buffer).toString('base64');
  if (type.kind === 'Time') return String(value);
  if (type.kind === 'array') return (value as unknown[]).map((item) => toPlain(type.element, item));
  if (type.kind === 'Map')
    return Object.fromEntries(
      Array.from(value as Map<string, unknown>, ([key, item]) => [key, toPlain(type.element, item)]),
    );
  if (type.kind !== 'record') return value;
  const record = value as Record<string, unknown>;
  return Object.fromEntries(
    Array.from(type.fields.values(), (field) => [field.name, toPlain(field.type, record[field.property])]),
  );
}

function findMember(json: unknown, key: string): unknown {
  const has =
    typeof json === 'object' && json !== null && Object.prototype.propertyIsEnumerable.call(json, key);
  return has ? (json as Record<string, unknown>)[key] : undefined;
}

function fromPlain(type: Type, json: unknown, path: string): unknown {
  if (json === null || json === undefined) return makeEmpty(type);
  const read = (inner: Type, key: string | number, item: unknown): unknown =>
    fromPlain(inner, item, path ? `${path}.${key}` : String(key));
  const found = Array.isArray(json) ? 'array' : typeof json;
  switch (`${type.kind} ${found}`) {
    case 'Number number':
    case 'Logical boolean':
    case 'Text string':
      return json;
    case 'Time string':
      return parseTime(json as string);
    case 'Bytes string':
      if (/^[\w+/-]*={0,2}$/.test(json as string)) return Buffer.from(json as string, 'base64');
  }
  if (type.kind === 'array' && Array.isArray(json))
    return json.map((item, index) => read(type.element, index, item));
  if (type.kind === 'Map' && found === 'object')
    return new Map(Object.entries(json).map(([key, item]) => [key, read(type.element, key, item)]));
  if (type.kind === 'record' && found === 'object') {
    const fields = [...type.fields.values()];
    return Object.fromEntries(
      fields.map(({ name, property, type }) => [property, read(type, name, findMember(json, name))]),
    );
  }
  const place = path ? ` at '${path}'` : '';
  throw new ClassCastError(`expected ${describeType(type)}${place}, found a JSON ${found}`);
}

function readJson(type: Type, text: string, path: string): unknown {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (cause) {
    throw new BadFormatError(`the text is not JSON: ${(cause as Error).message}`, { cause });
  }
  const part = path === '' ? json : path.split('.').reduce(findMember, json);
  if (part === undefined) throw new ClassCastError(`the JSON has nothing at '${path}'`);
  return fromPlain(type, part, path);
}

export const JSON_TEXT: Group = {
  title: 'JSON',
  intro:
    '`Data` is any type with no routine, handle, heap or error in it. A `Time` is ISO 8601 text, and `Bytes` are base64.',
  routines: [
    {
      signature: 'Text ToJson(Data value, Number indent = 0)',
      doc: 'Records and maps become objects, with keys that are whole numbers first. `Infinity` becomes `null`.',
      effects: [],
      typed: true,
      make: () => (type: Type, value: unknown, indent: number) =>
        JSON.stringify(toPlain(type, value), undefined, checkWhole('indent', indent, 0, 10)),
    },
    {
      signature: 'Data FromJson(Text json, Text path = "")',
      doc:
        'Reads it as the type that the result is assigned to. `path` picks a part, as in `"assets.0.name"`. Members that ' +
        'a record lacks are passed over, a missing or null one is empty, and a wrong type is a `ClassCastError`.',
      effects: [],
      typed: true,
      make: () => readJson,
    },
  ],
};
