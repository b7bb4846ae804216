/* Everything that emitted code calls by name. */
export { encodeName } from '../../io/index.js';
export { repeatAsBytes } from '../builtins/arrays.js';
export {
  countSteps,
  failDivision,
  failIndex,
  failKey,
  modulo,
  raise,
  toThrowable,
  unwindStack,
} from './checks.js';
export { readError } from './failure.js';
export { formatValue } from './format.js';
export { runParallel } from './parallel.js';
export { FieldRef, ItemRef, KeyRef } from './refs.js';
export { orderTimes } from './time.js';
export { areEqual, copyHeap, copyMap, joinArrays, joinBytes, makeEmpty, need } from './values.js';
