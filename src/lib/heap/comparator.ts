/** Negative when `a` is the lesser, positive when it is the greater, as for `Array.prototype.sort`. */
export type Comparator<T> = (a: T, b: T) => number;

/** Orders by `<` and `>`, which makes a max-heap. */
export function defaultComparator<T>(a: T, b: T): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** The opposite of {@link defaultComparator}, which makes a min-heap. */
export function reverseComparator<T>(a: T, b: T): number {
  return defaultComparator(b, a);
}
