import { ClassCastError } from '../../errors/index.js';
import type { Type } from '../check/types.js';
import { checkWhole } from '../runtime/checks.js';
import { fromJson, toJson } from '../runtime/json/convert.js';
import { needArray, needContainer, needObject } from '../runtime/json/members.js';
import { readPlain, writePlain } from '../runtime/json/plain.js';
import { parseJson } from '../runtime/json/read.js';
import { copyJson, type Json, kindOf, NULL } from '../runtime/json/value.js';
import { formatJson } from '../runtime/json/write.js';
import type { Warner } from '../runtime/options.js';
import { areEqual } from '../runtime/values.js';
import { append, insert, removeAt } from './arrays.js';
import { defineGroup, type Group, pure } from './entry.js';

function findMember(json: Json | undefined, key: string): Json | undefined {
  if (json instanceof Map) return json.get(key);
  return Array.isArray(json) && /^(0|[1-9]\d*)$/.test(key) ? json[Number(key)] : undefined;
}

/** What `FromJson` does. `format` is for messages, when the JSON was made from another format. */
export function readJson(type: Type, text: string, path: string, run: Warner, format = 'JSON'): unknown {
  const keys = path === '' ? [] : path.split('.');
  const value = readPlain(type, text, keys);
  if (value !== undefined) return value;
  const part = keys.reduce(findMember, parseJson(text));
  if (part === undefined) throw new ClassCastError(`the ${format} has nothing at '${path}'`);
  return type.kind === 'Json' ? part : fromJson(type, part, run, { format, path: keys });
}

/** What `ToJson` does. */
export function writeJson(type: Type, value: unknown, run: Warner, indent = 0): string {
  const spaces = ' '.repeat(checkWhole('indent', indent, 0, 10));
  if (type.kind === 'Json') return formatJson(value as Json, spaces);
  return writePlain(type, value, spaces) ?? formatJson(toJson(type, value, run), spaces);
}

function countMembers(json: Json): number {
  const container = needContainer(json);
  return Array.isArray(container) ? container.length : container.size;
}

export const JSON_TEXT: Group = {
  title: 'JSON',
  intro:
    '`Data` is any type with no routine, handle, heap or error in it. A `Time` is ISO 8601 text, and `Bytes` are base64. ' +
    '[`Json`](language.md#json) holds data of any shape. Given one of the wrong kind, a routine throws a `ClassCastError`.',
  routines: [
    {
      signature: 'Text ToJson(Data value, Number indent = 0)',
      doc: 'Records and maps become objects, in their order. `Infinity` becomes `null`, with a warning.',
      effects: [],
      typed: true,
      make: (_, run) => (type: Type, value: unknown, indent: number) => writeJson(type, value, run, indent),
    },
    {
      signature: 'Data FromJson(Text json, Text path = "")',
      doc:
        'Reads it as the type that the result is assigned to. `path` picks a part, as in `"assets.0.name"`. Members that ' +
        'a record lacks are passed over, a missing or null one is empty, and a wrong type is a `ClassCastError`.',
      effects: [],
      typed: true,
      make: (_, run) => (type: Type, text: string, path: string) => readJson(type, text, path, run),
    },
    pure(
      'Json ParseJson(Text json)',
      'Keeps every member, their order and their digits. A mistake is a `BadFormatError` with its line and column.',
      parseJson,
    ),
    pure('Const Json Null', "JSON's `null`.", NULL),
    pure('Text JsonKind(Json json)', '`object`, `array`, `string`, `number`, `boolean` or `null`.', kindOf),
    pure(
      'Number Length(Json json)',
      "The number of an object's members, or of an array's items.",
      countMembers,
    ),
    pure('Text[] Keys(Json object)', 'The keys, in order.', (json: Json) => [...needObject(json).keys()]),
    pure(
      'Logical Has(Json object, Text key)',
      'Whether it has the member. `Null` has none.',
      (json: Json, key: string) => json !== NULL && needObject(json).has(key),
    ),
    pure(
      'Json Get(Json object, Text key, Json fallback = Null)',
      'The member, or `fallback`. `Null` has none.',
      (json: Json, key: string, fallback: Json) =>
        copyJson(json === NULL ? fallback : (needObject(json).get(key) ?? fallback)),
    ),
    pure(
      'Delete(Ref Json object, Text key)',
      'Removes the member, if it is there.',
      (json: Json, key: string) => void needObject(json).delete(key),
    ),
    pure(
      'Logical Contains(Json json, Json part)',
      'Whether an array has this item, or a string this part.',
      (json: Json, part: Json) =>
        typeof json === 'string' && typeof part === 'string'
          ? json.includes(part)
          : needArray(json).some((item) => areEqual(item, part)),
    ),
    pure('Append(Ref Json array, Json item)', 'Adds an item at the end.', (json: Json, item: Json) =>
      append(needArray(json), item),
    ),
    pure(
      'Insert(Ref Json array, Number index, Json item)',
      'Adds an item before the one at `index`, or at the end.',
      (json: Json, index: number, item: Json) => insert(needArray(json), index, item),
    ),
    pure(
      'Json RemoveAt(Ref Json array, Number index)',
      'Takes an item out and gives it.',
      (json: Json, index: number) => removeAt(needArray(json), index),
    ),
  ],
};

export const JSON_EDITING = defineGroup(() => import('../runtime/json/update.js'), {
  title: 'Editing JSON',
  routines: [
    {
      signature: 'Text UpdateJson(Text original, Json value)',
      doc:
        'The JSON of `value` in the layout of `original`: what is the same in both keeps every character. An object ' +
        'whose members have changed their order is laid out anew.',
      effects: [],
      make: ({ updateJson }) => updateJson,
    },
  ],
});
