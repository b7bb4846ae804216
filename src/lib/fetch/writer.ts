import { IllegalArgumentError } from '../errors/index.js';
import { throwIfAborted } from '../errors/internal.js';
import { abortable, type ByteSink, collect, encodeName } from '../io/index.js';
import { UrlChannel } from './channel.js';
import { CurlCode, TransferError } from './errors.js';
import { WHOLE_BODY_LIMIT } from './limits.js';
import type { TransferOptions } from './options.js';
import type { UrlResponse } from './response.js';
import { chunksOf } from './transfer.js';

export interface WriterOptions extends Omit<TransferOptions, 'body' | 'form'> {
  /** The number of bytes that will be written. Without it, HTTP sends them in chunks. */
  size?: number | undefined;
}

/** What the server said to an upload. */
export interface UploadResult {
  response: UrlResponse;
  body: Buffer;
}

/** A chunk on its way to the transfer, or without one, the end. */
interface Offer {
  chunk?: Uint8Array;
  onTaken?: () => void;
}

/** An upload to a URL. Await each write before the next, and then `close`. */
export class UrlWriter extends UrlChannel implements ByteSink {
  #result: Promise<UploadResult> | undefined;
  readonly #offers: Offer[] = [];
  #latest: Offer | undefined;
  #wake: (() => void) | undefined;
  #interrupt: ((error: Error) => void) | undefined;
  #written = 0;
  #over: Error | undefined;

  /** Resolves once the data has been handed to the connection. Text goes as UTF-8. */
  write(data: string | Uint8Array): Promise<void> {
    return new Promise((resolve, reject) => {
      if (this.#over) throw this.#over;
      this.#interrupt = reject;
      void this.#offer({ chunk: typeof data === 'string' ? encodeName(data) : data, onTaken: resolve });
    });
  }

  /** Ends the upload and waits for the server's answer. */
  async close(): Promise<UploadResult> {
    this.#over ??= new IllegalArgumentError('the writer is closed');
    try {
      return await this.#offer({});
    } finally {
      await this.abort();
    }
  }

  /** Breaks the upload off, so that an HTTP server does not take what it has for the whole. */
  abort(): Promise<void> {
    this.#over ??= new IllegalArgumentError('the writer is closed');
    return this.release(() => this.#result);
  }

  #offer(offer: Offer): Promise<UploadResult> {
    this.#offers.push(offer);
    this.#written += offer.chunk?.length ?? 0;
    this.#wake?.();
    if (!this.#result) {
      const early = (): Error =>
        new TransferError(CurlCode.sendFailed, 'the server answered before the upload ended');
      this.#result = this.#upload();
      void this.#result
        .then(early, (error: Error) => error)
        .then((error) => this.#interrupt?.((this.#over ??= error)));
    }
    return this.#result;
  }

  async *#take(signal: AbortSignal | undefined): AsyncGenerator<Uint8Array, void> {
    for (;;) {
      throwIfAborted(signal);
      const offer = (this.#latest = this.#offers.shift());
      if (!offer) await abortable(new Promise<void>((resolve) => (this.#wake = resolve)), signal);
      else if (!offer.chunk) return;
      else yield offer.chunk;
      offer?.onTaken?.();
    }
  }

  async #upload(): Promise<UploadResult> {
    const steps = this.start(({ method = 'PUT', size }: WriterOptions) => ({
      method,
      body: { size, repeatable: false, open: (signal) => this.#take(signal) },
    }));
    let response!: UrlResponse;
    const body = await collect(
      chunksOf(steps, (beginning) => (response = beginning.response)),
      WHOLE_BODY_LIMIT,
    );
    // With all the bytes that were announced, libcurl does not come back for more.
    if (response.bytesSent === this.#written) this.#latest?.onTaken?.();
    return { response, body };
  }
}

/**
 * Opens a URL for writing: an HTTP PUT, an FTP or SFTP upload, a mail, a file. Nothing is sent until the first write.
 *
 * @example
 * const writer = openUrlWriter('https://example.com/notes.txt');
 * await writer.write('first line\n');
 * const { response } = await writer.close();
 */
export function openUrlWriter(url: string | URL, options: WriterOptions = {}): UrlWriter {
  return new UrlWriter(url, options);
}
