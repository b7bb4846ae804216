/* What `[…]`, `Over` and the built-ins do with a `Json`, whose kind is known only now. */
import { ClassCastError, IllegalArgumentError } from '../../../errors/index.js';
import { didYouMean } from '../../../errors/internal.js';
import { failIndex } from '../checks.js';
import { type Json, kindOf, NULL } from './value.js';

function failKind(wanted: string, json: Json): never {
  const hint =
    json === NULL ? 'a Json starts as Null: assign {} or [] to it first' : 'JsonKind tells what it is';
  throw new ClassCastError(`expected a JSON ${wanted}, found a JSON ${kindOf(json)}`, { hint });
}

export function needObject(json: Json): Map<string, Json> {
  return json instanceof Map ? json : failKind('object', json);
}

export function needArray(json: Json): Json[] {
  return Array.isArray(json) ? json : failKind('array', json);
}

export function needContainer(json: Json): Json[] | Map<string, Json> {
  return Array.isArray(json) || json instanceof Map ? json : failKind('array or object', json);
}

function toIndex(key: Json): number {
  return kindOf(key) === 'number' ? Number(key) : failKind('string or number as an index', key);
}

export function getMember(json: Json, key: Json): Json {
  if (typeof key !== 'string')
    return needArray(json)[toIndex(key)] ?? failIndex(json as Json[], toIndex(key));
  const member = needObject(json).get(key);
  if (member !== undefined) return member;
  throw new IllegalArgumentError(`the JSON object has no member '${key}'`, {
    hint: didYouMean(key, needObject(json).keys()) ?? 'test with Has, or give Get a fallback',
  });
}

/** An object gains a new member at its end. An array's item must exist. */
export function setMember(json: Json, key: Json, value: Json): void {
  if (typeof key === 'string') return void needObject(json).set(key, value);
  getMember(json, key);
  needArray(json)[toIndex(key)] = value;
}

/** An array's items, or an object's keys. */
export function listMembers(json: Json): Json[] {
  const container = needContainer(json);
  return Array.isArray(container) ? container : [...container.keys()];
}
