import type { Limit } from '../errors/index.js';

export const DOTENV_DEPTH_LIMIT: Limit = {
  name: 'the nesting of references in a .env file',
  max: 1000,
  unit: 'levels',
};
export const DOTENV_EXPANSION_LIMIT: Limit = {
  name: 'what the references of .env files expand to',
  max: 100_000_000,
  unit: 'characters',
};
export const SCRIPT_NESTING_LIMIT: Limit = {
  name: 'the nesting of portable package.json scripts',
  max: 100,
  unit: 'levels',
};
