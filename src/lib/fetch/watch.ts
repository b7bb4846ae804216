import { AbortError, type SundryError, toSundryError } from '../errors/index.js';
import { type ByteSource, delay, startTimer } from '../io/index.js';
import { CurlCode, TransferError } from './errors.js';
import type { TransferOptions } from './options.js';
import { readClock } from './timers.js';

/** Holds one try to its limits on time and speed. */
export class Watch {
  readonly #abort = new AbortController();
  readonly signal: AbortSignal = this.#abort.signal;
  readonly #options: TransferOptions;
  #cancelTimeout: (() => void) | undefined;
  #cancelSpeedCheck: (() => void) | undefined;
  readonly #forwardAbort = (): void => this.#abort.abort(this.#options.signal?.reason);
  #timedOut: TransferError | undefined;
  #cancelIdleCheck: (() => void) | undefined;
  #recentBytes = 0;
  /** When a byte last moved, or `Infinity` while it is the body's reader that keeps us waiting. */
  #lastActive = readClock();

  constructor(subject: string, options: TransferOptions) {
    this.#options = options;
    const { signal, timeout, minSpeed, idleTimeout } = options;
    if (signal?.aborted) this.#forwardAbort();
    signal?.addEventListener('abort', this.#forwardAbort);

    const giveUp = (reason: string): void => {
      this.#timedOut = new TransferError(CurlCode.timedOut, `${subject} ${reason}`);
      this.#abort.abort();
    };
    if (timeout)
      this.#cancelTimeout = startTimer(timeout, () => giveUp(`timed out after ${timeout / 1000} s`), {
        keepAlive: false,
      });
    if (idleTimeout) {
      const check = (): void => {
        const left = idleTimeout - Math.max(0, readClock() - this.#lastActive);
        if (left <= 0) return giveUp(`was silent for ${idleTimeout / 1000} s`);
        this.#cancelIdleCheck = startTimer(left, check, { keepAlive: false });
      };
      check();
    }
    if (minSpeed?.time) {
      const { bytesPerSecond, time } = minSpeed;
      const check = (): void => {
        if (this.#recentBytes < (bytesPerSecond * time) / 1000)
          return giveUp(`was slower than ${bytesPerSecond} B/s for ${time / 1000} s`);
        this.#recentBytes = 0;
        this.#cancelSpeedCheck = startTimer(time, check, { keepAlive: false });
      };
      this.#cancelSpeedCheck = startTimer(time, check, { keepAlive: false });
    }
  }

  /** Takes bytes that have moved as progress. */
  count(bytes: number): void {
    this.#recentBytes += bytes;
    this.#lastActive = readClock();
  }

  /** Passes bytes on, no faster than allowed, and tells `onBytes` the count so far. */
  async *meter(
    way: 'in' | 'out',
    source: ByteSource,
    onBytes: (count: number) => void,
  ): AsyncGenerator<Uint8Array, void> {
    const { maxSpeed } = this.#options;
    const step = maxSpeed ? Math.ceil(maxSpeed / 10) : Infinity;
    const start = readClock();
    let count = 0;
    for await (const chunk of source) {
      for (let at = 0; at < chunk.length; at += step) {
        const piece = chunk.subarray(at, at + step);
        if (maxSpeed) await delay(Math.max(0, start + (count / maxSpeed) * 1000 - readClock()), this.signal);
        this.count(piece.length);
        onBytes((count += piece.length));
        if (way === 'in') this.#lastActive = Infinity;
        yield piece;
        this.count(0);
      }
    }
  }

  /** A transport knows only that it was aborted, and this knows why. */
  explain(thrown: unknown): SundryError {
    if (!this.signal.aborted) return toSundryError(thrown);
    return this.#timedOut ?? new AbortError('aborted', { cause: this.signal.reason });
  }

  stop(): void {
    this.#cancelTimeout?.();
    this.#cancelSpeedCheck?.();
    this.#cancelIdleCheck?.();
    this.#options.signal?.removeEventListener('abort', this.#forwardAbort);
  }
}
