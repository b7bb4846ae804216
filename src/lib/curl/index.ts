export {
  type Callbacks,
  type DebugKind,
  PAUSE,
  type ReadResult,
  type TransferProgress,
} from './callbacks.js';
export {
  CURL_HTTP_VERSION,
  CURL_IPRESOLVE,
  CURL_SSLVERSION,
  CURL_TIMECOND,
  CURLAUTH,
  CURLE,
  CURLM,
  CURLPAUSE,
  CURLUSESSL,
} from './constants.js';
export { Easy, type EasyOptions, type OptionValue, type PerformOptions } from './easy.js';
export { CurlError, CurlMultiError } from './errors.js';
export { type DescriptorSets, Multi, type TransferResult } from './multi.js';
export { StringList } from './string-list.js';
export { type CurlVersion, curlVersion } from './version.js';
