import { codingsOf, decodeBody } from './decode.js';
import { CurlCode, TransferError } from './errors.js';
import { type Exchange, openExchange } from './exchange.js';
import type { TransferOptions } from './options.js';
import { valuesOf } from './request/headers.js';
import { type Hop, planFirstHop } from './request/hop.js';
import { isHttp } from './request/url.js';
import { HttpStatusError, isFailure, type UrlResponse } from './response.js';
import { Retrier } from './retry.js';
import { quoteUrl } from './secrets.js';
import { contradicts, isSameVersion, parseContentRange, type Version, versionOf } from './version.js';
import { Watch } from './watch.js';

/** The start of a body that the consumer already has. */
export interface Held {
  offset: number;
  version: Version;
  /** Join the rest to it even with no validator: the caller gave the offset, or a checksum will judge the whole. */
  vouched: boolean;
}

/** Comes before the chunks of each response that is used. */
export interface Beginning {
  response: UrlResponse;
  /** Where the chunks belong. Less than what the consumer holds only if it is 0 and the consumer can start over. */
  offset: number;
  version: Version;
  /** Whether a later request could ask for the rest of these bytes. */
  resumable: boolean;
  /** The consumer already holds the whole body. */
  finished: boolean;
}

export const NOTHING_HELD: Held = { offset: 0, version: {}, vouched: false };

/** One body, however many tries it takes. No byte is given twice, and none is joined to another version's. */
export class Transfer {
  readonly #hop: Hop;
  readonly #options: TransferOptions;
  readonly #retrier: Retrier;
  readonly #subject: string;
  #held = NOTHING_HELD;
  #canStartOver = false;
  #resumable: boolean;
  #received = 0;
  /** Whether the body that was last given began with bytes that the consumer already held. */
  hasResumed = false;

  constructor(url: string | URL, options: TransferOptions) {
    const hop = (this.#hop = planFirstHop(url, options));
    this.#options = options;
    this.#retrier = new Retrier(hop, options);
    this.#subject = quoteUrl(hop.url);
    const ranged = options.range !== undefined || valuesOf(hop.headers, 'range').length > 0;
    this.#resumable =
      hop.method === 'GET' && (options.customRequest ?? 'GET') === 'GET' && !hop.body && !ranged;
  }

  get url(): URL {
    return this.#hop.url;
  }

  /** Whether the request is one whose answer can be asked for in parts. */
  get resumable(): boolean {
    return this.#resumable;
  }

  /** Each chunk is valid until the next one is asked for. */
  async *run(held = NOTHING_HELD, canStartOver = false): AsyncGenerator<Beginning | Uint8Array, void> {
    this.#held = { ...held };
    this.#canStartOver = canStartOver;
    for (;;) {
      const watch = new Watch(this.#subject, this.#options);
      let failure: Error | undefined;
      try {
        if (yield* this.#try(watch)) return;
      } catch (thrown) {
        failure = watch.explain(thrown);
      } finally {
        watch.stop();
      }
      if (!failure) continue;
      const { offset, version, vouched } = this.#held;
      if (offset > 0 && !(this.#resumable && (version.validator || vouched))) {
        if (!canStartOver) throw failure;
        this.#held = { ...NOTHING_HELD };
      }
      await this.#retrier.waitAfter(failure);
    }
  }

  /** Returns whether the body is whole. If not, and nothing was thrown, another request is due at once. */
  async *#try(watch: Watch): AsyncGenerator<Beginning | Uint8Array, boolean> {
    const { offset, version: known, vouched } = this.#held;
    let exchange: Exchange;
    try {
      const rest = offset > 0 ? { offset, validator: known.validator } : undefined;
      exchange = await openExchange(this.#hop, this.#options, watch, rest);
    } catch (error) {
      const refusals: number[] = [CurlCode.badResume, CurlCode.rangeRefused];
      if (offset === 0 || !(error instanceof TransferError && refusals.includes(error.curlCode))) throw error;
      return await this.#startOver(error.message, error.curlCode);
    }

    const { response, answer } = exchange;
    try {
      const http = isHttp(this.url);
      const version = versionOf(response, offset);
      const atEnd = offset > 0 && (http ? response.status === 416 : response.size === 0);
      if (atEnd) {
        if (contradicts(known, version) || (version.size ?? known.size ?? offset) !== offset)
          return await this.#startOver('it has changed');
        this.hasResumed = true;
        yield { response, offset, version: known, resumable: true, finished: true };
        return true;
      }
      this.#checkStatus(response);

      const decodes = this.#options.compressed === true && codingsOf(response).length > 0;
      const partial = offset > 0 && (!http || response.status === 206);
      let skip = 0;
      if (partial) {
        const proven = http ? known.validator !== undefined : isSameVersion(known, version);
        if (contradicts(known, version)) return await this.#startOver('it has changed');
        if (!proven && !vouched)
          return await this.#startOver('nothing shows that the bytes so far are of the same version');
        if (decodes || (http && parseContentRange(response).start !== offset))
          return await this.#startOver('the server sent another range');
      } else if (offset > 0) {
        const same = isSameVersion(known, version) || (vouched && known.validator === undefined);
        if (same && !this.#canStartOver) skip = offset;
        else
          await this.#startOver(contradicts(known, version) ? 'it has changed' : 'the server sent all of it');
      }

      const held: Held = (this.#held = {
        offset: this.#held.offset,
        version: partial && known.validator ? known : version,
        vouched: false,
      });
      this.#resumable &&= !decodes && (!http || response.status === 200 || partial);
      this.hasResumed = partial;
      yield {
        response,
        offset: held.offset,
        version: held.version,
        resumable: this.#resumable,
        finished: false,
      };

      const raw = this.#meter(exchange, watch);
      for await (const chunk of decodes ? decodeBody(raw, response) : raw) {
        const fresh = skip > 0 ? chunk.subarray(skip) : chunk;
        skip -= chunk.length - fresh.length;
        this.#checkSize((held.offset += fresh.length));
        if (fresh.length > 0) yield fresh;
      }
      if (skip > 0)
        throw new TransferError(CurlCode.badResume, `${this.#subject} has fewer than ${offset} bytes`);
      // A server may answer with less of the rest than it was asked for.
      if (!partial || held.offset >= (version.size ?? 0)) return true;
      if (held.offset === offset)
        throw new TransferError(CurlCode.partialFile, `${this.#subject} sent an empty range`);
      held.vouched = vouched;
      return false;
    } finally {
      answer.close();
    }
  }

  #checkStatus(response: UrlResponse): void {
    const continuing = this.#held.offset > 0;
    if (isFailure(response)) {
      const error = new HttpStatusError(response);
      // An error page must not take the place of the bytes so far, nor come before the body of a retry.
      if ((this.#options.fail ?? true) || continuing || this.#retrier.wouldRetry(error)) throw error;
    } else if (continuing && response.httpVersion && response.status !== 200 && response.status !== 206) {
      throw new TransferError(
        CurlCode.rangeRefused,
        `cannot resume ${this.#subject}: it answered ${response.status}`,
      );
    }
  }

  #checkSize(size: number): void {
    const { maxSize } = this.#options;
    if (maxSize && size > maxSize)
      throw new TransferError(CurlCode.tooLarge, `${this.#subject} is larger than ${maxSize} bytes`);
  }

  #meter({ response, answer }: Exchange, watch: Watch): AsyncIterable<Uint8Array> {
    const before = this.#received;
    const totalBytes = response.size === undefined ? undefined : before + response.size;
    this.#checkSize(response.size ?? 0);
    return watch.meter(answer.body, (count) => {
      response.bytesReceived = count;
      this.#received = before + count;
      this.#options.onProgress?.({ bytes: this.#received, totalBytes });
    });
  }

  async #startOver(reason: string, code: number = CurlCode.rangeRefused): Promise<false> {
    if (!this.#canStartOver) throw new TransferError(code, `cannot resume ${this.#subject}: ${reason}`);
    await this.#options.onWarning?.(`starting ${this.#subject} over: ${reason}`);
    this.#held = { ...NOTHING_HELD };
    return false;
  }
}

/** The chunks of a transfer. Each beginning goes to `onBeginning`, which is awaited. */
export async function* chunksOf(
  steps: AsyncIterable<Beginning | Uint8Array>,
  onBeginning?: (beginning: Beginning) => unknown,
): AsyncGenerator<Uint8Array, void> {
  for await (const step of steps) {
    if (step instanceof Uint8Array) yield step;
    else await onBeginning?.(step);
  }
}
