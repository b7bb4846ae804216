import type { Limit } from '../errors/index.js';

export const BRACE_LIMIT: Limit = {
  name: 'what the braces of one glob expand to',
  max: 2_000_000,
  unit: 'characters',
};
export const GLOB_LENGTH_LIMIT: Limit = {
  name: 'the length of a glob',
  max: 4096,
  unit: 'characters',
};
