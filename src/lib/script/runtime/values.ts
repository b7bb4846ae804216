/*
 * A script's values in JavaScript: numbers, booleans, strings, Buffers that nobody changes, the time library's
 * values, arrays, Maps, Heaps, plain objects and those of `json/value.ts`. None is ever null or undefined.
 */
import { NilClassError } from '../../errors/index.js';
import { checkLimit } from '../../errors/internal.js';
import { defaultComparator, Heap } from '../../heap/index.js';
import { TimeOfDay, type TimeValue } from '../../time/index.js';
import { isOrdered, type Type } from '../check/types.js';
import { ARRAY_LIMIT } from '../limits.js';
import { type Json, kindOf, normalizeNumber, NULL, WrittenNumber } from './json/value.js';
import { areSameTime, isTime, orderTimes } from './time.js';

/** Stands for a routine, a handle or an error that was never set. */
export function unset(): never {
  throw new NilClassError('this routine variable was never set', {
    hint: 'assign a routine to it before calling it',
  });
}

export function need<T>(value: T): T {
  if (value !== unset) return value;
  throw new NilClassError('this variable was never set', { hint: 'assign it before using it' });
}

function refuseUnordered(): never {
  throw new NilClassError('this heap has no comparator', { hint: 'make it with MakeHeap(compare)' });
}

/** For two numbers, two texts or two times. */
export function compareValues(a: unknown, b: unknown): number {
  return typeof a === 'object' ? orderTimes(a as TimeValue, b as TimeValue) : defaultComparator(a, b);
}

/** What a variable holds before it is assigned. */
export function makeEmpty(type: Type): unknown {
  switch (type.kind) {
    case 'Number':
      return 0;
    case 'Logical':
      return false;
    case 'Text':
      return '';
    case 'Bytes':
      return Buffer.alloc(0);
    case 'Time':
      return TimeOfDay.min;
    case 'Json':
      return NULL;
    case 'array':
      return [];
    case 'Map':
      return new Map();
    case 'Heap':
      return new Heap(isOrdered(type.element) ? compareValues : refuseUnordered);
    case 'record':
      return Object.fromEntries(
        [...type.fields.values()].map((field) => [field.property, makeEmpty(field.type)]),
      );
    default:
      return unset;
  }
}

export function copyMap<T>(map: Map<string, T>, copy: (value: T) => T): Map<string, T> {
  return new Map(Array.from(map, ([key, value]) => [key, copy(value)]));
}

export function copyHeap<T>(heap: Heap<T>, copy: (item: T) => T): Heap<T> {
  return Heap.from(Array.from(heap, copy), heap.comparator);
}

export function joinArrays<T>(left: T[], right: T[]): T[] {
  checkLimit(ARRAY_LIMIT, left.length + right.length);
  return left.concat(right);
}

export function joinBytes(left: Buffer, right: Buffer): Buffer {
  return Buffer.concat([left, right]);
}

/** A heap's items from the top down. */
export function listHeap<T>(heap: Heap<T>): T[] {
  return [...heap.clone().consume()];
}

/** For two values of one type. Routines, handles and errors are equal only to themselves. */
export function areEqual(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (a instanceof WrittenNumber || b instanceof WrittenNumber) {
    const [left, right] = [a, b].map(
      (json) => kindOf(json as Json) === 'number' && normalizeNumber(json as number),
    );
    return left === right;
  }
  if (typeof a !== 'object' || typeof b !== 'object') return false;
  // Two values of `Json` may be of different kinds.
  if (Array.isArray(a))
    return Array.isArray(b) && a.length === b.length && a.every((item, index) => areEqual(item, b[index]));
  if (Object.getPrototypeOf(a) === Object.prototype) return areEqual(Object.values(a!), Object.values(b!));
  if (a instanceof Map)
    return (
      b instanceof Map && a.size === b.size && [...a].every(([key, value]) => areEqual(value, b.get(key)))
    );
  if (a instanceof Heap) return areEqual(listHeap(a), listHeap(b as Heap<unknown>));
  if (Buffer.isBuffer(a)) return a.equals(b as Buffer);
  return isTime(a) && isTime(b) && areSameTime(a, b);
}
