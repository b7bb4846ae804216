export { createIdleJar } from './cookies.js';
export { parseDate } from './dates.js';
export { downloadLending } from './download/download.js';
export { CONTENT_CODINGS_LIMIT, URL_PATTERN_LIMIT, WHOLE_BODY_LIMIT } from './limits.js';
export { joinBodies, toReadError, toRequestBody } from './request/body.js';
export {
  encodeHeaders,
  type HeaderChoice,
  omitHeaders,
  parseHeaderLine,
  valuesOf,
} from './request/headers.js';
export {
  type Address,
  hostOf,
  lastSegmentOf,
  parseUrl,
  pathOf,
  percentDecode,
  percentEncode,
} from './request/url.js';
export { formatHeads, isFailure } from './response.js';
export { quoteUrl } from './secrets.js';
export { currentSpares } from './spares.js';
export { readClock } from './timers.js';
