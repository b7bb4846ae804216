import { describeLimit } from '../errors/internal.js';
import { CurlCode, isBrokenConnection, TransferError } from './errors.js';
import { RETRY_AFTER_LIMIT } from './limits.js';
import type { RetryOptions, TransferOptions } from './options.js';
import type { Hop } from './request/hop.js';
import { isHttp } from './request/url.js';
import { HttpStatusError } from './response.js';
import { readClock, sleep } from './timers.js';

const FIRST_DELAY = 1000;
const LONGEST_DELAY = 10 * 60 * 1000;
const PASSING_STATUSES = [408, 429, 500, 502, 503, 504];
const PASSING_FAILURES: number[] = [CurlCode.timedOut, CurlCode.hostNotFound, CurlCode.proxyNotFound];

/** The milliseconds that a `Retry-After` header asks for. */
function readRetryAfter(error: TransferError): number | undefined {
  const value = error instanceof HttpStatusError ? error.response.header('retry-after') : undefined;
  if (value === undefined) return undefined;
  const wait = /^\d+$/.test(value)
    ? Number(value) * 1000
    : /GMT$/.test(value)
      ? Date.parse(value) - Date.now()
      : NaN;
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
    const { maxTime, allErrors, refused } = this.#options;
    if (maxTime && readClock() - this.#start + this.#delayAfter(error) > maxTime) return false;
    if (allErrors) return true;
    if (error instanceof HttpStatusError) return PASSING_STATUSES.includes(error.response.status);
    if (error.curlCode === CurlCode.cannotConnect) return refused === true;
    return PASSING_FAILURES.includes(error.curlCode) || (this.#idempotent && isBrokenConnection(error));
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
    this.#backoff = Math.min(this.#backoff * 2, LONGEST_DELAY);
    await sleep(delay, this.#signal);
  }

  #delayAfter(error: TransferError): number {
    return readRetryAfter(error) || (this.#options.delay ?? this.#backoff);
  }
}
