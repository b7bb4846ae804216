import { AbortError, type SundryError, toSundryError } from '../../errors/index.js';
import { breathe, escapeControls } from '../../io/index.js';
import { Canvas, type Point } from '../draw/canvas.js';
import { Failures, isStackOverflow, type Site, Stop, toScriptFailure } from './failure.js';
import { ScriptInput } from './input.js';
import type { RunOptions } from './options.js';

const LONG_COMPUTATION_MS = 200;
/** Waits that are over at once never reach the event loop, where signals and timers are heard. */
const BREATH_MS = 50;

/** One run of a script: what its code and the built-ins share. */
export class Run {
  readonly options: RunOptions;
  readonly failures: Failures;
  readonly canvas = new Canvas();
  readonly input = new ScriptInput(this);
  /** Releases what is still open when the script ends. */
  readonly closers = new Set<() => unknown>();
  /** How many `Finally` blocks are running. They may wait and catch even while the script is stopping. */
  cleanups = 0;
  /** How many `Parallel` loops are running. Their iterations take turns only at the script's own waits. */
  parallelLoops = 0;
  stopping: Stop | undefined;
  readonly #warnings = new Set<string>();
  #abort = new AbortController();
  #pendingWaits = 0;
  #lastBreath = Date.now();

  constructor(options: RunOptions, sites: readonly Site[]) {
    this.options = options;
    this.failures = new Failures(sites);
  }

  /** For a built-in to pass to the library. Read it at each call: `Finally` blocks get a fresh one. */
  get signal(): AbortSignal {
    return this.#abort.signal;
  }

  /** Calls off the waits that are pending, and returns what to throw. */
  stop(outcome: number | SundryError): Stop {
    this.stopping ??= new Stop(outcome);
    const pending = this.#abort;
    this.#abort = new AbortController();
    pending.abort();
    return this.stopping;
  }

  readonly abort = (): void =>
    void this.stop(new AbortError('aborted', { cause: this.options.signal?.reason }));

  /** Output that fails again must not call off the waits of `Finally` blocks, but it does outrank `Exit`. */
  readonly #stopFor = (error: unknown): void => {
    if (!this.stopping) this.stop(toSundryError(error));
    else if (typeof this.stopping.outcome === 'number') this.stopping = new Stop(toSundryError(error));
  };

  throwIfStopping(): void {
    if (this.stopping && this.cleanups === 0) throw this.stopping;
  }

  /** What a `Catch` may look at. */
  intercept(thrown: unknown): SundryError {
    const error = toScriptFailure(thrown);
    if (error instanceof Stop || (this.stopping && this.cleanups === 0)) throw error;
    return error;
  }

  print(data: string | Uint8Array, stream: 'stdout' | 'stderr' = 'stdout'): void {
    this.#callOut(() => this.options[stream]?.write(data));
  }

  /** For the library's `onWarning`. */
  readonly warn = (message: string): void => this.print(`warning: ${escapeControls(message)}\n`, 'stderr');

  /** For what a loop could say a thousand times. */
  warnOnce(message: string): void {
    if (this.#warnings.has(message)) return;
    this.#warnings.add(message);
    this.warn(message);
  }

  /** A failure stops the script. */
  flush(): Promise<void> | undefined {
    return this.options.stdout?.flush?.().catch(this.#stopFor);
  }

  place(
    shape: (...args: unknown[]) => void,
    args: unknown[],
    position: Point,
    degrees: number,
    scale: number,
  ): void {
    this.canvas.place(position, degrees, scale, () => shape(...args));
  }

  /** Called now and then by code that computes and cannot pause. */
  poll(): void {
    if (Date.now() - this.#lastBreath > LONG_COMPUTATION_MS)
      this.#callOut(() => this.options.host?.noteComputing());
  }

  /** Called now and then by a routine that may wait. Says whether it should {@link pause} now. */
  pollForPause(): boolean {
    if (this.parallelLoops === 0) return Date.now() - this.#lastBreath > BREATH_MS;
    this.poll();
    return false;
  }

  /** A wait for nothing. */
  async pause(): Promise<void> {
    await this.wait(() => Promise.resolve());
  }

  /** Every wait goes through here, so that output flows and a stop is heard. */
  wait<T>(start: () => T | Promise<T>): T | Promise<T> {
    this.throwIfStopping();
    const { signal } = this;
    const result = start();
    return result instanceof Promise ? this.#settle(result, signal) : result;
  }

  /** A failure outside the script, such as a closed stdout, is not the script's to catch. */
  #callOut(call: () => unknown): void {
    try {
      call();
    } catch (error) {
      if (isStackOverflow(error)) throw error;
      const wasStopping = this.stopping !== undefined;
      this.#stopFor(error);
      if (!wasStopping) throw this.stopping!;
    }
  }

  async #settle<T>(result: Promise<T>, signal: AbortSignal): Promise<T> {
    const { host } = this.options;
    host?.noteWaiting();
    this.#pendingWaits++;
    const [outcome] = await Promise.allSettled([result, this.flush()]);
    if (Date.now() - this.#lastBreath > BREATH_MS) {
      await breathe(undefined);
      this.#lastBreath = Date.now();
    }
    if (--this.#pendingWaits === 0) await host?.noteResuming()?.catch(this.#stopFor);
    if (signal.aborted) throw this.stopping!;
    if (outcome.status === 'rejected') throw outcome.reason;
    return outcome.value;
  }
}
