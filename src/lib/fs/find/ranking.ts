import { Heap } from '../../heap/index.js';

/** Keeps the items with the highest scores, in memory for that many only. Of equals, the first to come wins. */
export class Ranking<T> {
  readonly #places: number;
  /** The worst is on top. */
  readonly #heap = new Heap<{ item: T; score: bigint; order: number }>(
    (a, b) => Number(b.score - a.score) || a.order - b.order,
  );
  #offered = 0;

  constructor(places: number) {
    this.#places = places;
  }

  offer(item: T, score: bigint): void {
    this.#heap.push({ item, score, order: this.#offered++ });
    if (this.#heap.size > this.#places) this.#heap.pop();
  }

  /** The winners, best first. It empties the ranking. */
  take(): T[] {
    return [...this.#heap.consume()].reverse().map(({ item }) => item);
  }
}
