export { type Comparator, defaultComparator, reverseComparator } from './comparator.js';
export { Heap } from './heap.js';
