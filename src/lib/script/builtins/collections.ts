import { type Comparator, Heap } from '../../heap/index.js';
import { listHeap } from '../runtime/values.js';
import { type Group, pure } from './entry.js';

type AnyMap = Map<string, unknown>;
type AnyHeap = Heap<unknown>;

export const MAPS: Group = {
  title: 'Maps',
  intro: 'Keys are texts, and stay in the order in which they were added.',
  routines: [
    pure('Number Length(Map Of T map)', 'The number of keys.', (map: AnyMap) => map.size),
    pure('Logical Has(Map Of T map, Text key)', 'Whether it has the key.', (map: AnyMap, key: string) =>
      map.has(key),
    ),
    pure(
      'T Get(Map Of T map, Text key, T fallback)',
      "The key's value, or `fallback`.",
      (map: AnyMap, key: string, fallback: unknown) => map.get(key) ?? fallback,
    ),
    pure(
      'Delete(Ref Map Of T map, Text key)',
      'Removes the key, if it is there.',
      (map: AnyMap, key: string) => void map.delete(key),
    ),
    pure('Text[] Keys(Map Of T map)', 'The keys.', (map: AnyMap) => [...map.keys()]),
    pure('T[] Values(Map Of T map)', 'The values.', (map: AnyMap) => [...map.values()]),
  ],
};

export const HEAPS: Group = {
  title: 'Heaps',
  intro:
    'The top is the greatest item. A heap of numbers, texts or times is ready once it is declared; any other needs `MakeHeap`.',
  routines: [
    pure(
      'Heap Of T MakeHeap(Number(T a, T b) compare, T[] items = [])',
      '`compare` is positive when `a` belongs above `b`.',
      (compare: Comparator<unknown>, items: unknown[]) => Heap.from(items, compare),
    ),
    pure('Number Length(Heap Of T heap)', 'The number of items.', (heap: AnyHeap) => heap.size),
    pure('Push(Ref Heap Of T heap, T item)', 'Adds an item.', (heap: AnyHeap, item: unknown) =>
      heap.push(item),
    ),
    pure('T Top(Heap Of T heap)', 'The top item.', (heap: AnyHeap) => heap.top()),
    pure('T Pop(Ref Heap Of T heap)', 'Takes the top item out and gives it.', (heap: AnyHeap) => heap.pop()),
    pure('T[] Items(Heap Of T heap)', 'The items from the top down.', listHeap),
  ],
};
