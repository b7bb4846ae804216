import { Easy, type OptionValue } from '../curl/index.js';
import { IllegalArgumentError } from '../errors/index.js';
import type { TransferOptions } from './options.js';
import { type Beginning, settleOptions, Transfer } from './transfer.js';

/** What a reader and a writer share: they connect on first use, and until then their options may change. */
export abstract class UrlChannel {
  readonly #url: string | URL;
  readonly #abort = new AbortController();
  readonly #forwardAbort = (): void => this.#abort.abort(this.#options.signal?.reason);
  #options: TransferOptions;
  #handle: Easy | undefined;
  #started = false;

  constructor(url: string | URL, options: TransferOptions) {
    this.#url = url;
    this.#options = options;
  }

  /** Changes options before the transfer starts. */
  configure(options: TransferOptions): this {
    this.#refuseLate('an option');
    this.#options = { ...this.#options, ...options };
    return this;
  }

  /**
   * Sets a libcurl option before the transfer starts, which then goes through libcurl.
   *
   * @example
   * openUrlReader('ftp://localhost/pub/').setopt('DIRLISTONLY', true);
   */
  setopt(option: string | number, value: OptionValue): this {
    this.#refuseLate('an option');
    this.getCurlHandle().setopt(option, value);
    return this;
  }

  /** The libcurl handle of the transfer. Ask for it before the transfer starts; it is freed on closing. */
  getCurlHandle(): Easy {
    if (!this.#handle) this.#refuseLate('the libcurl handle');
    return (this.#handle ??= new Easy());
  }

  /** @internal */
  protected async *start(
    extra: (options: TransferOptions) => TransferOptions = () => ({}),
  ): AsyncGenerator<Beginning | Uint8Array, void> {
    this.#started = true;
    const { signal } = this.#options;
    if (signal?.aborted) this.#forwardAbort();
    signal?.addEventListener('abort', this.#forwardAbort);
    try {
      const own = { ...extra(this.#options), curlHandle: this.#handle, signal: this.#abort.signal };
      yield* new Transfer(this.#url, await settleOptions(this.#url, { ...this.#options, ...own })).run();
    } finally {
      signal?.removeEventListener('abort', this.#forwardAbort);
    }
  }

  /** @internal */
  protected async release(ended: () => Promise<unknown> | undefined): Promise<void> {
    this.#started = true;
    this.#abort.abort();
    await ended()?.catch(() => {});
    await this.#handle?.cleanup();
  }

  #refuseLate(what: string): void {
    if (this.#started) throw new IllegalArgumentError(`${what} must be set up before the transfer starts`);
  }
}
