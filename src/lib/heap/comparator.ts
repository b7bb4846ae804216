/** Negative when `a` is the lesser, positive when it is the greater, as for `Array.prototype.sort`. */
export type Comparator<T> = (a: T, b: T) => number;

function compareArrays(a: unknown[], b: unknown[]): number {
  for (let index = 0; index < a.length && index < b.length; index++) {
    const order = defaultComparator(a[index], b[index]);
    if (order !== 0) return order;
  }
  return a.length - b.length;
}

/**
 * Makes a max-heap. It orders arrays element by element, a value with a `compare` method (such as a time) by
 * that, and all else by `<` and `>`.
 */
export function defaultComparator<T>(a: T, b: T): number {
  if (typeof a === 'object' && a !== null) {
    if (Array.isArray(a) && Array.isArray(b)) return compareArrays(a, b);
    if ('compare' in a && typeof a.compare === 'function')
      return (a as { compare(other: T): number }).compare(b);
  }
  return a < b ? -1 : a > b ? 1 : 0;
}

/** The opposite of {@link defaultComparator}, which makes a min-heap. */
export function reverseComparator<T>(a: T, b: T): number {
  return defaultComparator(b, a);
}
