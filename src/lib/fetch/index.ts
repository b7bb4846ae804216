export type { UrlChannel } from './channel.js';
export { type CookieJar, createCookieJar } from './cookies.js';
export { download } from './download/download.js';
export type { DownloadOptions, DownloadResult } from './download/options.js';
export {
  downloadAndUnpack,
  type DownloadAndUnpackOptions,
  type DownloadAndUnpackResult,
} from './download/unpack.js';
export { CurlCode, TransferError } from './errors.js';
export type { RetryOptions, TransferOptions } from './options.js';
export { openUrlReader, type UrlReader } from './reader.js';
export { type Body, fileBody } from './request/body.js';
export type { FormPart } from './request/form.js';
export type { HeaderList } from './request/headers.js';
export { HttpStatusError, type UrlResponse } from './response.js';
export type {
  AuthKind,
  ConnectionInfo,
  ConnectionOptions,
  Credentials,
  CurlSetting,
  Header,
  RequestBody,
  TimeCondition,
  TlsOptions,
  TraceEvent,
} from './transport.js';
export { openUrlWriter, type UploadResult, type UrlWriter, type WriterOptions } from './writer.js';
