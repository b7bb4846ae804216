import { IllegalArgumentError } from '../../errors/index.js';
import { checkLimit } from '../../errors/internal.js';
import type { Comparator } from '../../heap/index.js';
import { ARRAY_LIMIT } from '../limits.js';
import { checkWhole, failIndex } from '../runtime/checks.js';
import { formatNumber } from '../runtime/format.js';
import { countSteps, findFinal } from '../runtime/steps.js';
import { areEqual, compareValues } from '../runtime/values.js';
import { type Group, pure } from './entry.js';

export function checkPosition(position: number): number {
  if (Math.floor(position) === position) return position;
  throw new IllegalArgumentError(`the position ${formatNumber(position)} is not a whole number`);
}

export function slice<T extends { slice(from: number, to: number): unknown }>(
  whole: T,
  from: number,
  to: number,
): T {
  return whole.slice(checkPosition(from), checkPosition(to)) as T;
}

function checkLength(length: number): number {
  checkLimit(ARRAY_LIMIT, length);
  return length;
}

function refuseEmpty<T>(items: T[]): T[] {
  if (items.length === 0) throw new IllegalArgumentError('the array is empty');
  return items;
}

/** V8 makes a longer array slow unless it grows by steps. */
const LONGEST_ALLOCATION = 2 ** 25;

function repeat(item: unknown, count: number): unknown[] {
  const items = new Array<unknown>(
    Math.min(checkLength(checkWhole('count', count)), LONGEST_ALLOCATION),
  ).fill(item);
  return count > items.length ? items.concat(repeat(item, count - items.length)) : items;
}

export const REPEAT = pure('T[] Repeat(T item, Number count)', 'An array of `count` copies.', repeat);

/** What stands for {@link REPEAT} in emit/flag-tables.ts. */
export function repeatAsBytes(flag: boolean, count: number): Uint8Array {
  return new Uint8Array(checkLength(checkWhole('count', count))).fill(Number(flag));
}

function range(from: number, to: number, step: number): number[] {
  const count = checkLength(Math.max(0, countSteps(from, to, step)));
  const final = findFinal(from, to, step, count);
  return repeat(0, count).map((_, index) => (index === count - 1 ? final : from + index * step));
}

export function append<T>(list: T[], item: T): void {
  checkLength(list.push(item));
}

export function insert<T>(list: T[], index: number, item: T): void {
  checkLength(list.length + 1);
  list.splice(checkWhole('index', index, 0, list.length), 0, item);
}

export function removeAt<T>(list: T[], index: number): T {
  return list[index] === undefined ? failIndex(list, index) : list.splice(index, 1)[0]!;
}

/** Only items that JavaScript can compare by itself are quick. */
function unique(list: unknown[]): unknown[] {
  if (list.every((item) => typeof item !== 'object')) return [...new Set(list)];
  const kept: unknown[] = [];
  for (const item of list) if (!kept.some((other) => areEqual(other, item))) kept.push(item);
  return kept;
}

const lesser = <T>(a: T, b: T): T => (compareValues(b, a) < 0 ? b : a);
const greater = <T>(a: T, b: T): T => (compareValues(b, a) > 0 ? b : a);

export const ARRAYS: Group = {
  title: 'Arrays',
  intro:
    '`T` is any type, and `Ordered` is `Number`, `Text` or `Time`. Only a routine with a `Ref` changes an array.',
  routines: [
    pure('Number Length(T[] list)', 'The number of items.', (list: unknown[]) => list.length),
    REPEAT,
    pure(
      'Number[] Range(Number from, Number to, Number step = 1)',
      'The numbers that a `For` would count.',
      range,
    ),
    pure('Append(Ref T[] list, T item)', 'Adds an item at the end.', append),
    pure(
      'Insert(Ref T[] list, Number index, T item)',
      'Adds an item before the one at `index`, or at the end.',
      insert,
    ),
    pure('T RemoveAt(Ref T[] list, Number index)', 'Takes an item out and gives it.', removeAt),
    pure('T Pop(Ref T[] list)', 'Takes the last item out and gives it.', (list: unknown[]) =>
      refuseEmpty(list).pop(),
    ),
    pure('T Last(T[] list)', 'The last item.', (list: unknown[]) => refuseEmpty(list).at(-1)),
    pure(
      'T[] Slice(T[] list, Number from, Number to = Infinity)',
      'From `from` up to but not including `to`. A negative position counts from the end.',
      slice,
    ),
    pure(
      'Number IndexOf(T[] list, T item)',
      'Where the item first is, or -1.',
      (list: unknown[], item: unknown) => list.findIndex((other) => areEqual(other, item)),
    ),
    pure(
      'Logical Contains(T[] list, T item)',
      'Whether any item equals it.',
      (list: unknown[], item: unknown) => list.some((other) => areEqual(other, item)),
    ),
    pure('T[] Unique(T[] list)', 'The items that equal no earlier one, in their order.', unique),
    pure('T[] Reverse(T[] list)', 'The items from last to first.', (list: unknown[]) => list.toReversed()),
    pure('Ordered[] Sort(Ordered[] list)', 'The items from least to greatest.', (list: unknown[]) =>
      list.toSorted(compareValues),
    ),
    pure(
      'T[] Sort(T[] list, Number(T a, T b) compare)',
      '`compare` is negative when `a` comes first. Equal items keep their order.',
      (list: unknown[], compare: Comparator<unknown>) => list.toSorted(compare),
    ),
    pure(
      'Number Compare(Ordered a, Ordered b)',
      '-1, 0 or 1, as `a` is the lesser, equal or the greater.',
      compareValues,
    ),
    pure('Ordered Min(Ordered a, Ordered b)', 'The lesser.', lesser),
    pure('Ordered Max(Ordered a, Ordered b)', 'The greater.', greater),
    pure('Ordered Min(Ordered[] list)', 'The least item.', (list: unknown[]) =>
      refuseEmpty(list).reduce(lesser),
    ),
    pure('Ordered Max(Ordered[] list)', 'The greatest item.', (list: unknown[]) =>
      refuseEmpty(list).reduce(greater),
    ),
    pure('Number Sum(Number[] list)', 'The total.', (list: number[]) =>
      list.reduce((sum, item) => sum + item, 0),
    ),
  ],
};
