import { describeLimit } from '../errors/internal.js';
import { delay as wait } from '../io/index.js';
import { parseDate } from './dates.js';
import { CurlCode, isBrokenConnection, PassingFtpError, TransferError } from './errors.js';
import { RETRY_AFTER_LIMIT } from './limits.js';
import type { RetryOptions, TransferOptions } from './options.js';
import type { Hop } from './request/hop.js';
import { isHttp } from './request/url.js';
import { HttpStatusError } from './response.js';
import { readClock } from './timers.js';

const FIRST_DELAY = 1000;
const LONGEST_DELAY = 10 * 60 * 1000;
const PASSING: NonNullable<RetryOptions['on']> = [
  'timeout',
  'broken',
  'lookup',
  408,
  429,
  500,
  502,
  503,
  504,
];

/** The milliseconds that a `Retry-After` header asks for. */
function readRetryAfter(error: TransferError): number | undefined {
  const value = error instanceof HttpStatusError ? error.response.header('retry-after') : undefined;
  if (value === undefined) return undefined;
  const wait = /^\d+$/.test(value) ? Number(value) * 1000 : Number(parseDate(value)) - Date.now();
  return Number.isNaN(wait) ? undefined : Math.max(0, wait);
}

/** Decides whether and when a transfer is tried again. */
export class Retrier {
  readonly #options: RetryOptions;
  readonly #signal: AbortSignal | undefined;
  readonly #idempotent: boolean;
  readonly #start = readClock();
  #left: number;
  #backoff = FIRST_DELAY;

  constructor({ url, method, body }: Hop, { retry = 0, customRequest, signal }: TransferOptions) {
    this.#options = typeof retry === 'number' ? { count: retry } : retry;
    this.#signal = signal;
    this.#left = body?.repeatable === false ? 0 : this.#options.count;
    this.#idempotent = isHttp(url)
      ? /^(GET|HEAD|PUT|DELETE|OPTIONS)$/.test(customRequest ?? method)
      : !body && customRequest === undefined;
  }

  wouldRetry(error: unknown): error is TransferError {
    if (!(this.#left > 0 && error instanceof TransferError)) return false;
    const { maxTime, allErrors, refused, on = PASSING } = this.#options;
    if (maxTime && readClock() - this.#start + this.#delayAfter(error) > maxTime) return false;
    if (allErrors || error instanceof PassingFtpError) return true;
    if (error instanceof HttpStatusError) return on.includes(error.status);
    if (error.curlCode === CurlCode.cannotConnect) return refused === true;
    if (error.curlCode === CurlCode.timedOut) return on.includes('timeout');
    if (isBrokenConnection(error)) return this.#idempotent && on.includes('broken');
    const unresolved = error.curlCode === CurlCode.hostNotFound || error.curlCode === CurlCode.proxyNotFound;
    return unresolved && on.includes('lookup');
  }

  /** Waits until the next try is due, or throws `error` if there is to be none. */
  async waitAfter(error: unknown): Promise<void> {
    if (!this.wouldRetry(error)) throw error;
    const delay = this.#delayAfter(error);
    if ((readRetryAfter(error) ?? 0) > RETRY_AFTER_LIMIT.max * 1000) {
      const reason = `over the limit on ${RETRY_AFTER_LIMIT.name} (${describeLimit(RETRY_AFTER_LIMIT)})`;
      throw new TransferError(error.curlCode, `${error.message}: ${reason}`, { cause: error });
    }
    await this.#options.onRetry?.(error, delay, this.#left);
    this.#left--;
    this.#backoff = this.#backoff * 2;
    await wait(delay, this.#signal);
  }

  #delayAfter(error: TransferError): number {
    const { delay, maxDelay = LONGEST_DELAY } = this.#options;
    return readRetryAfter(error) || (delay ?? Math.min(this.#backoff, maxDelay));
  }
}
