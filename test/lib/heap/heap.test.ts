import fc from 'fast-check';
import { expect, test } from 'vitest';
import { IllegalArgumentError } from '../../../src/lib/errors/index.js';
import { Heap, reverseComparator } from '../../../src/lib/heap/index.js';
import { parseTime } from '../../../src/lib/time/index.js';

test('any mix of pushes and pops agrees with a sorted array', () => {
  fc.assert(
    fc.property(fc.array(fc.integer()), fc.array(fc.option(fc.integer(), { freq: 2 })), (start, steps) => {
      const heap = Heap.from(start);
      const model = [...start];
      for (const step of steps) {
        if (step !== null) {
          heap.push(step);
          model.push(step);
        } else if (model.length > 0) {
          expect(heap.top()).toBe(Math.max(...model));
          expect(heap.pop()).toBe(model.sort((a, b) => a - b).pop());
        }
      }
      expect(heap.size).toBe(model.length);
      expect([...heap.consume()]).toEqual(model.sort((a, b) => b - a));
      expect(heap.isEmpty()).toBe(true);
    }),
  );
});

test('building takes at most two comparisons an element', () => {
  let comparisons = 0;
  Heap.from(Array(10_000).keys(), (a, b) => (comparisons++, a - b));
  expect(comparisons).toBeLessThanOrEqual(20_000);
});

test('copies are independent and keep the comparator', () => {
  const heap = Heap.from(['b', 'c', 'a'], reverseComparator);
  for (const copy of [heap.clone(), Heap.from(heap)]) expect([...copy.consume()]).toEqual(['a', 'b', 'c']);
  const other = new Heap();
  other.assign(heap);
  expect([other.pop(), heap.top(), heap.size]).toEqual(['c', 'a', 3]);
});

test('pushes in bulk, even itself, and shows its elements', () => {
  const heap = Heap.from([1, 2]);
  heap.pushAll(heap);
  heap.toArray().length = 0;
  expect([...heap].sort()).toEqual([1, 1, 2, 2]);
  expect([JSON.stringify(Heap.from([1, 2])), String(Heap.from([1, 2]))]).toEqual(['[2,1]', '[2, 1]']);
});

test('an empty heap has no top', () => {
  expect(() => new Heap().top()).toThrow(IllegalArgumentError);
  expect(() => new Heap().pop()).toThrow('the heap is empty');
});

test('arrays are ordered element by element, and times by their own rule', () => {
  const jobs = Heap.from([[9, 'b'], [10, 'a'], [9], [9, 'c']]);
  expect([...jobs.consume()]).toEqual([[10, 'a'], [9, 'c'], [9, 'b'], [9]]);
  const times = ['2024-01-01T10:00+00:00', '2024-01-01T12:00+05:00'].map((text) => parseTime(text));
  expect(Heap.from(times, reverseComparator).top()).toBe(times[1]);
});
