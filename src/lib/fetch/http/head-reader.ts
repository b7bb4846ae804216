import { CurlCode, TransferError } from '../errors.js';
import { addField, toMalformedError } from '../fields.js';
import { RESPONSE_HEADERS_LIMIT } from '../limits.js';
import { quoteUrl } from '../secrets.js';
import type { Header } from '../transport.js';
import { toOverLimitError } from './failures.js';

const LINE_FEED = 0x0a;
const SWITCHING_PROTOCOLS = 101;

export interface Head {
  httpVersion: string;
  status: number;
  statusText: string;
  headers: Header[];
  /** As it was sent, after the heads of any interim responses. Each character is one byte. */
  rawHead: string;
}

/**
 * Reads the head of an HTTP/1 response as leniently as curl. Node's parser refuses a length that is repeated and a
 * blank before a colon, and takes the chunks of `chunked` followed by a tab for the body.
 */
export class HeadReader {
  /** Whether any byte has come. */
  begun = false;
  readonly #url: URL;
  #head: Omit<Head, 'rawHead'> | undefined;
  #raw = '';
  #line = '';
  #size = 0;

  constructor(url: URL) {
    this.#url = url;
  }

  /** Once the final head is whole, returns it and the bytes that follow it. */
  push(chunk: Buffer): { head: Head; rest: Buffer } | undefined {
    this.begun = true;
    for (let at = 0; at < chunk.length;) {
      const end = chunk.indexOf(LINE_FEED, at) + 1 || chunk.length;
      const wasShort = this.#line.length < 'HTTP/'.length;
      this.#line += chunk.toString('latin1', at, end);
      if (!this.#head && wasShort) this.#checkStart();
      if ((this.#size += end - at) > RESPONSE_HEADERS_LIMIT.max) throw toOverLimitError(this.#url);
      at = end;
      if (chunk[end - 1] === LINE_FEED && this.#endLine())
        return { head: { ...this.#head!, rawHead: this.#raw }, rest: chunk.subarray(at) };
    }
    return undefined;
  }

  #checkStart(): void {
    const start = this.#line.slice(0, 'HTTP/'.length).toUpperCase();
    if (!'HTTP/'.startsWith(start) && !'\r\n'.includes(start))
      throw new TransferError(CurlCode.unsupportedProtocol, `${quoteUrl(this.#url)} did not answer in HTTP`);
  }

  /** Returns whether that was the end of the final head. */
  #endLine(): boolean {
    const raw = this.#line;
    this.#line = '';
    const line = raw.replace(/\r?\r?\n$/, '');
    if (!this.#head && line === '') return false;
    this.#raw += raw;
    if (line.includes('\0')) throw toMalformedError(this.#url, 'a header holds a NUL byte');
    if (!this.#head) this.#head = this.#parseStatusLine(line);
    else if (line !== '') this.#addField(line);
    else if (this.#head.status >= 200 || this.#head.status === SWITCHING_PROTOCOLS) return true;
    else this.#head = undefined;
    return false;
  }

  #addField(line: string): void {
    // Most likely the empty line is missing and this is the body, which must not be passed over.
    if (!/^[ \t]|:/.test(line)) throw toMalformedError(this.#url, 'a header has no colon');
    addField(this.#head!.headers, line.replaceAll('\r', ' '));
  }

  #parseStatusLine(line: string): Omit<Head, 'rawHead'> {
    const [, httpVersion, status, statusText = ''] =
      /^HTTP\/(1\.\d|2(?:\.0)?)[ \t]+([1-9]\d\d)(?!\d)[ \t]?(.*)$/is.exec(line) ?? [];
    if (!httpVersion)
      throw toMalformedError(this.#url, 'its status line is not valid', CurlCode.unsupportedProtocol);
    return { httpVersion, status: Number(status), statusText, headers: [] };
  }
}
