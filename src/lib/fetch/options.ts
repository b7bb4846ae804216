import type { Progress, TaskOptions } from '../io/index.js';
import type { CookieJar } from './cookies.js';
import type { TransferError } from './errors.js';
import type { Body } from './request/body.js';
import type { FormPart } from './request/form.js';
import type { HeaderList } from './request/headers.js';
import type { UrlResponse } from './response.js';
import type { ConnectionOptions, Credentials, TimeCondition } from './transport.js';

export interface RetryOptions {
  /** How many times to try again. */
  count: number;
  /** Milliseconds between tries. Default: one second, doubling up to ten minutes. `Retry-After` outranks it. */
  delay?: number | undefined;
  /** The longest that the doubling makes it. */
  maxDelay?: number | undefined;
  /** Start no try later than this many milliseconds after the first. */
  maxTime?: number | undefined;
  /** What to retry, in place of the usual: HTTP statuses, and kinds of failure. */
  on?: readonly (number | 'timeout' | 'broken' | 'lookup')[] | undefined;
  /** Also retry a refused connection. */
  refused?: boolean | undefined;
  /** Retry every `TransferError`. */
  allErrors?: boolean | undefined;
  onRetry?: ((error: TransferError, delay: number, retriesLeft: number) => unknown) | undefined;
}

/** What every transfer takes. `onProgress` counts the bytes received, before any decoding. */
export interface TransferOptions extends ConnectionOptions, TaskOptions {
  /** Default: `POST` with a body, and otherwise `GET`. `HEAD` works for every protocol. */
  method?: string | undefined;
  /** `curl -X`: the word sent in place of the method, also after a redirect, or another protocol's command. */
  customRequest?: string | undefined;
  headers?: HeaderList | undefined;
  body?: Body | undefined;
  /** The type of `body`. Unlike a header, it is dropped with the body when a redirect drops that. */
  contentType?: string | undefined;
  /** Sent as `multipart/form-data`, in place of `body`. */
  form?: readonly FormPart[] | undefined;
  /** Outranks credentials in the URL. */
  auth?: Credentials | undefined;
  /** Gives the credentials for a URL that has none, as `.netrc` does. It is asked again after each redirect. */
  findAuth?: ((url: URL) => Credentials | undefined) | undefined;
  cookies?: CookieJar | undefined;
  /** As `curl -r` takes it: `0-499`, `500-` or `-500`. */
  range?: string | undefined;
  /** `curl -z`, for every protocol that tells a date. Where it does not hold, the response is `unchanged`. */
  timeCondition?: TimeCondition | undefined;
  /** Ask for a compressed body and decode it. Without this, a body is left as it was sent. */
  compressed?: boolean | undefined;
  /** Throw `HttpStatusError` for a status of 400 or above. Default: true. */
  fail?: boolean | undefined;
  /** Keep `.` and `..` in the path. */
  pathAsIs?: boolean | undefined;
  /** The schemes that may be used, such as `['https']`, also after a redirect. Default: all. */
  protocols?: readonly string[] | undefined;

  /** Default: true. */
  followRedirects?: boolean | undefined;
  /** Default: 50. */
  maxRedirects?: number | undefined;
  /** Narrows the schemes that a redirect may lead to, which are never more than `http` and `https`. */
  redirectProtocols?: readonly string[] | undefined;
  /** Send credentials and cookie headers to other origins too. */
  trustRedirects?: boolean | undefined;
  /** Those of 301, 302 and 303 after which a POST stays a POST. */
  keepPostAfter?: readonly number[] | undefined;
  /** After a redirect, send the URL that it came from as `Referer`. */
  autoReferer?: boolean | undefined;

  /** `[scheme://][user:password@]host[:port]`, or `''` for none. Default: from the proxy variables. */
  proxy?: string | undefined;
  /** Outranks credentials in `proxy`. */
  proxyAuth?: Omit<Credentials, 'kind'> | undefined;
  /** Hosts, domains and CIDR ranges to reach directly, between commas, or `*`. Default: `no_proxy`. */
  noProxy?: string | undefined;
  /** Use CONNECT for plain HTTP too. */
  proxyTunnel?: boolean | undefined;

  /** Milliseconds for one try, with its redirects and its body. */
  timeout?: number | undefined;
  /** Time out when the average over `time` milliseconds is below `bytesPerSecond`. */
  minSpeed?: { bytesPerSecond: number; time: number } | undefined;
  /** The most bytes a second, each way. */
  maxSpeed?: number | undefined;
  /** The most bytes that the body may have, before and after decoding. */
  maxSize?: number | undefined;
  /** A number is short for `{ count }`. */
  retry?: number | RetryOptions | undefined;

  /** Hears of every response before its body is read, including redirects and failures. It is awaited. */
  onResponse?: ((response: UrlResponse) => unknown) | undefined;
  onUploadProgress?: ((progress: Progress) => void) | undefined;
  /** Hears why a download started over. */
  onWarning?: ((message: string) => unknown) | undefined;
  /** @internal Milliseconds for which a server may send and take nothing. */
  idleTimeout?: number | undefined;
  /** @internal */
  curlHandle?: object | undefined;
  /** @internal Whether a libcurl option is to reach libcurl. Default: all are. */
  takesCurlOption?: ((name: string) => boolean) | undefined;
}
