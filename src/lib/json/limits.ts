import type { Limit } from '../errors/index.js';

export const JSON_NESTING_LIMIT: Limit = {
  name: 'the nesting of a JSON document',
  max: 1000,
  unit: 'levels',
};
