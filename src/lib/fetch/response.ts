import { decodeName, encodeName } from '../io/index.js';
import { parseDate } from './dates.js';
import { CurlCode, TransferError } from './errors.js';
import { valuesOf } from './request/headers.js';
import { resolveLocation } from './request/url.js';
import { quoteUrl } from './secrets.js';
import type { ConnectionInfo, Header, TransportResponse } from './transport.js';

function decodeValue(value: string): string {
  return decodeName(Buffer.from(value, 'latin1'));
}

export function modifiedOf({ modified, headers }: TransportResponse): Date | undefined {
  return modified ?? parseDate(valuesOf(headers, 'last-modified')[0]);
}

export function formatFields(headers: readonly Header[]): string {
  return headers.map(([name, value]) => `${name}: ${value}\r\n`).join('');
}

/** Each character is one byte. */
export function rawHeadOf(answer: TransportResponse): string {
  const { rawHead, httpVersion, status, statusText = '', headers } = answer;
  if (rawHead !== undefined) return rawHead;
  const lines = formatFields(headers);
  return httpVersion ? `HTTP/${httpVersion} ${status} ${statusText}\r\n${lines}\r\n` : lines;
}

/** What a server said before the body. */
export class UrlResponse {
  /** The URL that answered, without credentials. */
  readonly url: string;
  readonly method: string;

  readonly statusText: string;
  /** `'1.0'`, `'1.1'` or `'2'`. Unset for other protocols. */
  readonly httpVersion: string | undefined;
  /** In the order sent, with values read as UTF-8. */
  readonly headers: readonly Header[];
  /** The length of the body as sent, where the server says. */
  readonly size: number | undefined;
  readonly modified: Date | undefined;
  readonly connection: ConnectionInfo;
  /** The responses that led here, first to last. */
  readonly redirects: readonly UrlResponse[];
  /** The bytes of the request's body so far. */
  bytesSent = 0;
  /** The bytes of this body so far, before any decoding. */
  bytesReceived = 0;
  readonly #answer: TransportResponse;

  /** @internal */
  constructor(url: string, method: string, answer: TransportResponse, redirects: readonly UrlResponse[]) {
    this.url = url;
    this.#answer = answer;
    this.method = method;

    this.statusText = decodeValue(answer.statusText ?? '');
    this.httpVersion = answer.httpVersion;
    this.headers = answer.headers.map(([name, value]) => [name, decodeValue(value)]);
    this.size = answer.size;
    this.modified = modifiedOf(answer);
    this.connection = answer.connection ?? {};
    this.redirects = redirects;
  }

  /** The HTTP status, another protocol's latest reply code, or 0. */
  get status(): number {
    return this.#answer.status;
  }

  /** Whether there is no body because of a condition in the request: a 304, or a `timeCondition` that does not hold. */
  get unchanged(): boolean {
    return this.#answer.unchanged ?? (this.httpVersion !== undefined && this.status === 304);
  }

  /** @internal */
  get requestSize(): number {
    return this.#answer.requestHeadSize ?? 0;
  }

  /** The first value of a header, whatever the case of its name. */
  header(name: string): string | undefined {
    return valuesOf(this.headers, name)[0];
  }

  /** Where a redirect leads. */
  get redirectUrl(): string | undefined {
    const location = this.header('location');
    if (!location || this.status < 300 || this.status >= 400 || this.status === 304) return undefined;
    return resolveLocation(location, this.url);
  }

  /** The status line and headers as `curl -i` prints them. */
  formatHead(): string {
    return decodeValue(rawHeadOf(this.#answer));
  }

  /** @internal The lines that followed the body, as `curl -i` prints them. */
  formatTrailers(): string {
    return decodeValue(this.#answer.readTrailers?.() ?? '');
  }
}

/** An HTTP server answered with a status of 400 or above. */
export class HttpStatusError extends TransferError {
  override name = 'HttpStatusError';
  override readonly code: string = 'ERR_HTTP_STATUS';
  readonly response: UrlResponse;
  /** The same as `response.status`. */
  readonly status: number;

  constructor(response: UrlResponse) {
    super(
      CurlCode.httpStatus,
      `${quoteUrl(response.url)} answered ${response.status} ${response.statusText}`.trimEnd(),
    );
    this.response = response;
    this.status = response.status;
  }
}

export function isFailure({ httpVersion, status }: UrlResponse): boolean {
  return httpVersion !== undefined && status >= 400;
}

/** The heads of a response and of the redirects before it. */
export function formatHeads(response: UrlResponse): Buffer {
  return encodeName([...response.redirects, response].map((each) => each.formatHead()).join(''));
}
