import type { Limit } from '../errors/index.js';

export const RESPONSE_HEADERS_LIMIT: Limit = {
  name: 'the headers of an HTTP response',
  max: 2 ** 20,
  unit: 'bytes',
};
export const WHOLE_BODY_LIMIT: Limit = {
  name: 'a body that is held in memory',
  max: 2 ** 30,
  unit: 'bytes',
};
export const CONTENT_CODINGS_LIMIT: Limit = {
  name: 'the content codings of one response',
  max: 5,
  unit: '',
};
export const RETRY_AFTER_LIMIT: Limit = {
  name: 'the wait that a server asks for before a retry',
  max: 6 * 60 * 60,
  unit: 'seconds',
};
export const URL_PATTERN_LIMIT: Limit = {
  name: 'the URLs that one pattern stands for',
  max: 1_000_000,
  unit: '',
};
