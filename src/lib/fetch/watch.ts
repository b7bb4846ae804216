import { AbortError, type SundryError, toSundryError } from '../errors/index.js';
import type { ByteSource } from '../io/index.js';
import { CurlCode, TransferError } from './errors.js';
import type { TransferOptions } from './options.js';
import { readClock, sleep, startTimer } from './timers.js';

/** Holds one try to its limits on time and speed. */
export class Watch {
  readonly #abort = new AbortController();
  readonly signal: AbortSignal = this.#abort.signal;
  readonly #options: TransferOptions;
  readonly #timers: NodeJS.Timeout[] = [];
  readonly #forwardAbort = (): void => this.#abort.abort(this.#options.signal?.reason);
  #timedOut: TransferError | undefined;
  #recentBytes = 0;

  constructor(subject: string, options: TransferOptions) {
    this.#options = options;
    const { signal, timeout, minSpeed } = options;
    if (signal?.aborted) this.#forwardAbort();
    signal?.addEventListener('abort', this.#forwardAbort);

    const giveUp = (reason: string): void => {
      this.#timedOut = new TransferError(CurlCode.timedOut, `${subject} ${reason}`);
      this.#abort.abort();
    };
    if (timeout) this.#timers.push(startTimer(timeout, () => giveUp(`timed out after ${timeout / 1000} s`)));
    if (minSpeed?.time) {
      const { bytesPerSecond, time } = minSpeed;
      const timer = startTimer(time, () => {
        if (this.#recentBytes < (bytesPerSecond * time) / 1000)
          return giveUp(`was slower than ${bytesPerSecond} B/s for ${time / 1000} s`);
        this.#recentBytes = 0;
        timer.refresh();
      });
      this.#timers.push(timer);
    }
    for (const timer of this.#timers) timer.unref();
  }

  /** Passes bytes on, no faster than allowed, and tells `onBytes` the count so far. */
  async *meter(source: ByteSource, onBytes: (count: number) => void): AsyncGenerator<Uint8Array, void> {
    const { maxSpeed } = this.#options;
    const step = maxSpeed ? Math.ceil(maxSpeed / 10) : Infinity;
    const start = readClock();
    let count = 0;
    for await (const chunk of source) {
      for (let at = 0; at < chunk.length; at += step) {
        const piece = chunk.subarray(at, at + step);
        if (maxSpeed) await sleep(Math.max(0, start + (count / maxSpeed) * 1000 - readClock()), this.signal);
        this.#recentBytes += piece.length;
        onBytes((count += piece.length));
        yield piece;
      }
    }
  }

  /** A transport knows only that it was aborted, and this knows why. */
  explain(thrown: unknown): SundryError {
    if (!this.signal.aborted) return toSundryError(thrown);
    return this.#timedOut ?? new AbortError('aborted', { cause: this.signal.reason });
  }

  stop(): void {
    this.#timers.forEach(clearTimeout);
    this.#options.signal?.removeEventListener('abort', this.#forwardAbort);
  }
}
