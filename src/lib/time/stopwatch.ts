import { Duration } from './values/duration.js';
import { warn, type WarningOptions } from './warn.js';

/**
 * Adds up the time between starts and stops, on a clock that setting the system's time does not move.
 *
 * @example
 * const watch = Stopwatch.started();
 * await work();
 * console.log(watch.elapsed.totalSeconds);
 */
export class Stopwatch {
  readonly #options: WarningOptions;
  #nanoseconds = 0n;
  #startedAt: bigint | undefined;

  /** A new stopwatch is stopped. */
  constructor(options: WarningOptions = {}) {
    this.#options = options;
  }

  static started(options?: WarningOptions): Stopwatch {
    const watch = new Stopwatch(options);
    watch.start();
    return watch;
  }

  get running(): boolean {
    return this.#startedAt !== undefined;
  }

  /** Includes the run that is going on. */
  get elapsed(): Duration {
    return Duration.fromMicroseconds((this.#nanoseconds + this.#currentRun()) / 1000n);
  }

  /** Warns and does nothing if it is running. */
  start(): void {
    if (this.running) return warn('the stopwatch is already running', this.#options);
    this.#startedAt = process.hrtime.bigint();
  }

  /** Warns and does nothing if it is stopped. */
  stop(): void {
    if (!this.running) return warn('the stopwatch is not running', this.#options);
    this.#nanoseconds += this.#currentRun();
    this.#startedAt = undefined;
  }

  /** Goes back to zero, and stays running or stopped. */
  clear(): void {
    if (this.running) this.restart();
    else this.reset();
  }

  /** Goes back to zero and stops. */
  reset(): void {
    this.#nanoseconds = 0n;
    this.#startedAt = undefined;
  }

  /** Goes back to zero and runs. */
  restart(): void {
    this.reset();
    this.start();
  }

  #currentRun(): bigint {
    return this.#startedAt === undefined ? 0n : process.hrtime.bigint() - this.#startedAt;
  }
}
