/* Where the body of an HTTP/1 response ends: RFC 9112, sections 6.3 and 7.1. */
import { CurlCode } from '../errors.js';
import { readContentLength, readTransferCodings, toMalformedError } from '../fields.js';
import { RESPONSE_HEADERS_LIMIT } from '../limits.js';
import type { TransportRequest } from '../transport.js';
import type { Head } from './head-reader.js';
import { hasNoBody } from './streams.js';

const LINE_FEED = 0x0a;

export interface Framing {
  /** Where the headers tell it. */
  readonly size?: number;
  /** Only the end of the connection ends the body. */
  readonly endless?: boolean;
  readonly done: boolean;
  /** Whether more came than the body, so that the connection cannot be trusted with another exchange. */
  readonly overrun?: boolean;
  /** The lines after the body, each with CRLF. */
  readonly trailers?: string;
  /** The part of `bytes` that is body. It may rearrange them. */
  unwrap(bytes: Buffer): Buffer;
}

class Counted implements Framing {
  readonly size: number;
  overrun = false;
  #left: number;

  constructor(size: number) {
    this.size = this.#left = size;
  }

  get done(): boolean {
    return this.#left === 0;
  }

  unwrap(bytes: Buffer): Buffer {
    const count = Math.min(this.#left, bytes.length);
    this.overrun = count < bytes.length;
    this.#left -= count;
    return bytes.subarray(0, count);
  }
}

class Chunked implements Framing {
  overrun = false;
  trailers = '';
  readonly #url: URL;
  #expected: 'size' | 'end of chunk' | 'trailer' | 'nothing' = 'size';
  #left = 0;
  #line = '';
  /** The bytes since the last that was body. */
  #overhead = 0;

  constructor(url: URL) {
    this.#url = url;
  }

  get done(): boolean {
    return this.#expected === 'nothing';
  }

  unwrap(bytes: Buffer): Buffer {
    let [at, start, end] = [0, 0, 0];
    while (at < bytes.length && !this.done) {
      if (this.#left === 0) {
        at = this.#readLine(bytes, at);
        continue;
      }
      const count = Math.min(this.#left, bytes.length - at);
      if (start === end) start = end = at;
      else bytes.copyWithin(end, at, at + count);
      end += count;
      at += count;
      this.#left -= count;
      this.#overhead = 0;
    }
    this.overrun = at < bytes.length;
    return bytes.subarray(start, end);
  }

  /** Returns where it stopped. */
  #readLine(bytes: Buffer, from: number): number {
    const end = bytes.indexOf(LINE_FEED, from) + 1 || bytes.length;
    if ((this.#overhead += end - from) > RESPONSE_HEADERS_LIMIT.max)
      this.#refuse(`it is over the limit on ${RESPONSE_HEADERS_LIMIT.name}`);
    this.#line += bytes.toString('latin1', from, end);
    if (bytes[end - 1] !== LINE_FEED) return end;
    const line = this.#line.trim();
    if (this.#expected === 'trailer' && line !== '') this.trailers += this.#line.replace(/\r?\n$/, '\r\n');
    this.#line = '';
    if (this.#expected === 'size') {
      this.#left = parseInt(/^[\da-f]+(?=\s*(;|$))/i.exec(line)?.[0] ?? '', 16);
      if (!Number.isSafeInteger(this.#left)) this.#refuse('a chunk does not start with its size');
      this.#expected = this.#left > 0 ? 'end of chunk' : 'trailer';
    } else if (line === '') this.#expected = this.#expected === 'trailer' ? 'nothing' : 'size';
    else if (this.#expected !== 'trailer') this.#refuse('a chunk is longer than it says');
    return end;
  }

  #refuse(reason: string): never {
    throw toMalformedError(this.#url, reason, CurlCode.receiveFailed);
  }
}

export function chooseFraming(request: TransportRequest, { status, headers }: Head): Framing {
  if (hasNoBody(request, status)) return new Counted(0);
  const { chunked, codings } = readTransferCodings(headers, request.url);
  if (chunked) return new Chunked(request.url);
  const size = codings.length === 0 && status >= 200 ? readContentLength(headers, request.url) : undefined;
  return size === undefined ? { endless: true, done: false, unwrap: (bytes) => bytes } : new Counted(size);
}
