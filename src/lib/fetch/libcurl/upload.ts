import { CURLE, type EasyOptions } from '../../curl/index.js';
import { MQTT_MESSAGE_LIMIT } from '../../curl/internal.js';
import { collect } from '../../io/index.js';
import { TransferError } from '../errors.js';
import { schemeOf } from '../request/url.js';
import type { RequestBody } from '../transport.js';
import { traitsOf } from './schemes.js';

/** Feeds a request's body to libcurl, from the start again if a challenge calls for that. */
export class Upload {
  readonly #body: RequestBody;
  readonly #signal: AbortSignal;
  #chunks: AsyncGenerator<Uint8Array, void> | undefined;

  constructor(body: RequestBody, signal: AbortSignal) {
    this.#body = body;
    this.#signal = signal;
  }

  async options(url: URL): Promise<EasyOptions> {
    const size = this.#body.size ?? -1;
    const callbacks: EasyOptions = {
      READFUNCTION: async () => (await (this.#chunks ??= this.#open()).next()).value ?? null,
      SEEKFUNCTION: (offset) => this.#rewind(offset),
    };
    switch (traitsOf(url).sends) {
      case 'post':
        return { ...callbacks, POST: true, POSTFIELDSIZE_LARGE: size };
      case 'upload':
        return { ...callbacks, UPLOAD: true, INFILESIZE_LARGE: size };
      case 'message':
        return { POSTFIELDS: await collect(this.#open(), MQTT_MESSAGE_LIMIT) };
      case undefined:
        throw new TransferError(CURLE.UPLOAD_FAILED, `the protocol '${schemeOf(url)}' cannot send data`);
    }
  }

  /** Does not wait, because the source may be in the middle of a read that never ends. */
  close(): void {
    this.#chunks?.return().catch(() => {});
    this.#chunks = undefined;
  }

  async *#open(): AsyncGenerator<Uint8Array, void> {
    // libcurl takes an empty chunk for the end.
    for await (const chunk of this.#body.open(this.#signal)) if (chunk.length > 0) yield chunk;
  }

  #rewind(offset: number): boolean {
    if (offset !== 0 || (this.#chunks && !this.#body.repeatable)) return false;
    this.close();
    return true;
  }
}
