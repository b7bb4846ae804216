import type { Limit } from '../errors/index.js';

export const SHELL_NESTING_LIMIT: Limit = {
  name: 'the nesting of commands and expressions in a shell script',
  max: 200,
  unit: 'levels',
};
export const SHELL_CALL_LIMIT: Limit = {
  name: 'the depth of calls in a shell script',
  max: 2000,
  unit: 'calls',
};
export const SHELL_WORDS_LIMIT: Limit = {
  name: "what a shell word's braces expand to",
  max: 2_000_000,
  unit: 'words',
};
export const SHELL_VALUE_LIMIT: Limit = {
  name: 'output that the shell captures',
  max: 128 * 2 ** 20,
  unit: 'bytes',
};
