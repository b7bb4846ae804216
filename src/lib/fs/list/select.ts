import type { BigIntStats } from 'node:fs';
import { Heap } from '../../heap/index.js';
import { globMatcher } from '../glob/match.js';
import type { FileType } from '../inspect/status.js';
import type { WalkEntry } from './walk.js';

/** Sizes are in bytes and inclusive, and times in milliseconds since 1970 and exclusive. */
export interface StatusCriteria {
  minSize?: number | undefined;
  maxSize?: number | undefined;
  newer?: number | undefined;
  older?: number | undefined;
}

/** A test that needs no system call: any of the types, and any of the globs for the last name. */
export function entryFilter(
  types: readonly FileType[] | undefined,
  names: readonly string[] | undefined,
): (entry: WalkEntry) => boolean {
  const matchers = names?.map((glob) => globMatcher(glob, { hidden: true }));
  return ({ type, name }) =>
    (types?.includes(type) ?? true) && (matchers?.some((matches) => matches(name)) ?? true);
}

/** Compares times in microseconds, as they are printed, so that no file is newer than its own time. */
export function statusFilter({
  minSize = 0,
  maxSize = Infinity,
  newer = -Infinity,
  older = Infinity,
}: StatusCriteria): (status: BigIntStats) => boolean {
  const [after, before] = [Math.round(newer * 1000), Math.round(older * 1000)];
  return ({ size, mtimeNs }) =>
    size >= minSize && size <= maxSize && mtimeNs / 1000n > after && mtimeNs / 1000n < before;
}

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
