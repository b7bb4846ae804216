import type { Limit } from '../errors/index.js';

export const SCRIPT_SIZE_LIMIT: Limit = {
  name: 'the size of a script file',
  max: 32 * 2 ** 20,
  unit: 'bytes',
};
export const NESTING_LIMIT: Limit = { name: 'nesting in a script', max: 400, unit: 'levels' };
/** Each is a function in JavaScript, of which V8 can nest fewer than it can blocks. */
export const PARALLEL_LIMIT: Limit = {
  name: 'nesting of Parallel loops in a routine',
  max: 32,
  unit: 'levels',
};
export const PARAMETER_LIMIT: Limit = { name: "a script routine's parameters", max: 1000, unit: '' };
export const TYPE_SIZE_LIMIT: Limit = {
  name: 'the length of a script type with its names written out',
  max: 4000,
  unit: 'characters',
};
export const DIAGNOSTIC_LIMIT: Limit = { name: 'mistakes reported for one script', max: 50, unit: '' };
export const CALL_DEPTH_LIMIT: Limit = {
  name: 'nested calls of script routines that wait',
  max: 10_000,
  unit: 'calls',
};
export const ARRAY_LIMIT: Limit = { name: 'the length of a script array', max: 100_000_000, unit: 'items' };
export const VALUE_LIMIT: Limit = {
  name: 'data that a script reads into one value',
  max: 500 * 2 ** 20,
  unit: 'bytes',
};
export const PNG_LIMIT: Limit = { name: 'the area of a PNG picture', max: 100_000_000, unit: 'pixels' };
