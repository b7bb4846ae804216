import { IllegalArgumentError } from '../errors/index.js';
import { type Comparator, defaultComparator } from './comparator.js';

/**
 * A priority queue whose top is the greatest element by its comparator.
 *
 * @example
 * const heap = Heap.from([2, 9, 4], reverseComparator);
 * heap.push(1);
 * [...heap.consume()]; // [1, 2, 4, 9]
 */
export class Heap<T> implements Iterable<T> {
  readonly comparator: Comparator<T>;
  #items: T[] = [];

  constructor(comparator: Comparator<T> = defaultComparator) {
    this.comparator = comparator;
  }

  /** Builds a heap in O(n). The source is left as it is. */
  static from<T>(items: Iterable<T>, comparator?: Comparator<T>): Heap<T> {
    const heap = new Heap(comparator ?? (items instanceof Heap ? (items as Heap<T>).comparator : undefined));
    heap.assign(items);
    return heap;
  }

  get size(): number {
    return this.#items.length;
  }

  isEmpty(): boolean {
    return this.#items.length === 0;
  }

  /** The greatest element. An empty heap is an `IllegalArgumentError`. */
  top(): T {
    if (this.isEmpty()) throw new IllegalArgumentError('the heap is empty');
    return this.#items[0]!;
  }

  push(item: T): void {
    const items = this.#items;
    let index = items.push(item) - 1;
    while (index > 0) {
      const parent = (index - 1) >> 1;
      if (this.comparator(item, items[parent]!) <= 0) break;
      items[index] = items[parent]!;
      items[parent] = item;
      index = parent;
    }
  }

  pushAll(items: Iterable<T>): void {
    for (const item of [...items]) this.push(item);
  }

  /** Removes and returns the greatest element. An empty heap is an `IllegalArgumentError`. */
  pop(): T {
    const top = this.top();
    const last = this.#items.pop()!;
    if (!this.isEmpty()) {
      this.#items[0] = last;
      this.#sink(0);
    }
    return top;
  }

  /** Yields the elements from the greatest down, removing each. */
  *consume(): Generator<T, void> {
    while (!this.isEmpty()) yield this.pop();
  }

  /** Replaces the elements, in O(n), and keeps the comparator. */
  assign(items: Iterable<T>): void {
    this.#items = [...items];
    for (let index = (this.#items.length >> 1) - 1; index >= 0; index--) this.#sink(index);
  }

  /** An independent heap of the same elements and comparator. */
  clone(): Heap<T> {
    const copy = new Heap(this.comparator);
    copy.#items = this.toArray();
    return copy;
  }

  /** The elements in no particular order, as for iteration, `toJSON` and `toString`. */
  toArray(): T[] {
    return this.#items.slice();
  }

  [Symbol.iterator](): Iterator<T> {
    return this.#items.values();
  }

  toJSON(): T[] {
    return this.toArray();
  }

  toString(): string {
    return `[${this.#items.map(String).join(', ')}]`;
  }

  /** Swaps at each step, so that a comparator that throws loses no element. */
  #sink(start: number): void {
    const items = this.#items;
    const item = items[start]!;
    for (let index = start, child = 2 * start + 1; child < items.length; child = 2 * index + 1) {
      if (child + 1 < items.length && this.comparator(items[child + 1]!, items[child]!) > 0) child++;
      if (this.comparator(items[child]!, item) <= 0) break;
      items[index] = items[child]!;
      items[child] = item;
      index = child;
    }
  }
}
