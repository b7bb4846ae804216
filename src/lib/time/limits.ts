import type { Limit } from '../errors/index.js';

export const TIME_TEXT_LIMIT: Limit = {
  name: 'the text of one time or duration',
  max: 1000,
  unit: 'characters',
};
export const FIELD_WIDTH_LIMIT: Limit = {
  name: 'the width of a strftime field',
  max: 10_000,
  unit: 'characters',
};
export const ZONE_FILE_LIMIT: Limit = { name: 'a time zone file', max: 2 ** 20, unit: 'bytes' };
