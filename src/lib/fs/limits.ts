import type { Limit } from '../errors/index.js';

export const BRACE_LIMIT: Limit = {
  name: 'what the braces of one glob expand to',
  max: 100_000,
  unit: 'patterns',
};
export const GLOB_LENGTH_LIMIT: Limit = {
  name: 'the length of a glob',
  max: 4096,
  unit: 'characters',
};
