/* Everything that emitted code calls by name. */
export { encodeName } from '../../io/index.js';
export { repeatAsBytes } from '../builtins/arrays.js';
export { failDivision, failIndex, failKey, modulo, raise, toThrowable, unwindStack } from './checks.js';
export { readError } from './failure.js';
export { formatValue } from './format.js';
export { fromJson, toJson } from './json/convert.js';
export { getMember, listMembers, setMember } from './json/members.js';
export { copyJson } from './json/value.js';
export { runParallel } from './parallel.js';
export { checkRef, FieldRef, ItemRef, KeyRef, MemberRef, MovingRef } from './refs.js';
export { countSteps, findFinal } from './steps.js';
export { orderTimes } from './time.js';
export { areEqual, copyHeap, copyMap, joinArrays, joinBytes, makeEmpty, need } from './values.js';
