import { IllegalArgumentError } from '../errors/index.js';
import { checkLimit } from '../errors/internal.js';
import { collect, decodeName, decodeText, LINE_LIMIT } from '../io/index.js';
import { UrlChannel } from './channel.js';
import { WHOLE_BODY_LIMIT } from './limits.js';
import type { TransferOptions } from './options.js';
import type { UrlResponse } from './response.js';
import type { Beginning } from './transfer.js';

const LINE_FEED = 0x0a;

/** The body at a URL, to be read by line, by chunk or whole. Await each read before the next. */
export class UrlReader extends UrlChannel implements AsyncIterable<Buffer> {
  #steps: AsyncGenerator<Beginning | Uint8Array, void> | undefined;
  #response: Promise<UrlResponse> | undefined;
  #unread: Buffer | undefined;
  /** A body that failed must never look like one that ended. */
  #failure: Error | undefined;

  /** Starts the transfer, and resolves when the body begins. */
  response(): Promise<UrlResponse> {
    return (this.#response ??= this.#step().then((step) => (step as Beginning).response));
  }

  /** The next bytes that have arrived, or `undefined` at the end. */
  async readChunk(): Promise<Buffer | undefined> {
    await this.response();
    if (this.#failure) throw this.#failure;
    const unread = this.#unread;
    this.#unread = undefined;
    if (unread) return unread;
    for (let step; (step = await this.#step());) if (step instanceof Uint8Array) return Buffer.from(step);
    return undefined;
  }

  /** The next line of UTF-8 without its LF or CRLF, or `undefined` at the end. */
  async readLine(): Promise<string | undefined> {
    const pieces: Buffer[] = [];
    for (let length = 0, chunk; (chunk = await this.readChunk());) {
      const end = chunk.indexOf(LINE_FEED) + 1 || chunk.length;
      checkLimit(LINE_LIMIT, (length += end));
      pieces.push(chunk.subarray(0, end));
      if (end < chunk.length) this.#unread = chunk.subarray(end);
      if (chunk[end - 1] === LINE_FEED) break;
    }
    if (pieces.length === 0) return undefined;
    return decodeName(pieces.length === 1 ? pieces[0]! : Buffer.concat(pieces)).replace(
      /^\ufeff|\r?\n$/g,
      '',
    );
  }

  /** The remaining lines. Closes the reader when the loop ends. */
  lines(): AsyncGenerator<string, void> {
    return this.#drain(() => this.readLine());
  }

  /** The remaining chunks. Closes the reader when the loop ends. */
  [Symbol.asyncIterator](): AsyncGenerator<Buffer, void> {
    return this.#drain(() => this.readChunk());
  }

  /** The rest of the body. Closes the reader. */
  async readAll(): Promise<Buffer> {
    try {
      const { size = 0, bytesReceived } = await this.response();
      checkLimit(WHOLE_BODY_LIMIT, size - bytesReceived);
      return await collect(this, WHOLE_BODY_LIMIT);
    } finally {
      await this.close();
    }
  }

  /** The rest of the body as UTF-8 or UTF-16 text. Closes the reader. */
  async readText(): Promise<string> {
    return decodeText(await this.readAll());
  }

  /** Ends the transfer and frees its connection. */
  close(): Promise<void> {
    this.#failure ??= new IllegalArgumentError('the reader is closed');
    return this.release(() => this.#steps?.return());
  }

  async #step(): Promise<Beginning | Uint8Array | void> {
    if (this.#failure) throw this.#failure;
    try {
      return (await (this.#steps ??= this.start()).next()).value;
    } catch (error) {
      throw (this.#failure ??= error as Error);
    }
  }

  async *#drain<T>(read: () => Promise<T | undefined>): AsyncGenerator<T, void> {
    try {
      for (let item; (item = await read()) !== undefined;) yield item;
    } finally {
      await this.close();
    }
  }
}

/**
 * Opens a URL for reading. Nothing is sent until the first read.
 *
 * @example
 * for await (const line of openUrlReader('https://example.com/log.txt').lines()) console.log(line);
 */
export function openUrlReader(url: string | URL, options: TransferOptions = {}): UrlReader {
  return new UrlReader(url, options);
}
