import { AbortError, IllegalArgumentError, TimeoutError, toSundryError } from '../errors/index.js';
import { throwIfAborted } from '../errors/internal.js';
import { startTimer } from '../io/index.js';

export const INDEFINITE_TIMEOUT = Infinity;

/** What every call that can wait takes. */
export interface WaitOptions {
  /** Milliseconds until the call fails with a `TimeoutError`. Default: {@link INDEFINITE_TIMEOUT}. */
  timeout?: number | undefined;
  signal?: AbortSignal | undefined;
}

export function checkWait({ timeout = 0, signal }: WaitOptions): void {
  if (!(timeout >= 0))
    throw new IllegalArgumentError(`the timeout '${timeout}' is not 0 or more milliseconds`);
  throwIfAborted(signal);
}

/** Calls `giveUp` when the time is up or the signal fires, unless the returned function is called first. */
export function watch(
  action: string,
  { timeout = INDEFINITE_TIMEOUT, signal }: WaitOptions,
  giveUp: (error: Error) => void,
): () => void {
  let lastLook: NodeJS.Immediate | undefined;
  const stop = (): void => {
    cancelTimer();
    clearImmediate(lastLook);
    signal?.removeEventListener('abort', abort);
  };
  const fail = (error: Error): void => {
    stop();
    giveUp(error);
  };
  const abort = (): void => fail(new AbortError('aborted', { cause: signal?.reason }));
  // Timers run before sockets are polled, so what arrived while the thread was busy gets one more turn.
  const expire = (): void => void (lastLook = setImmediate(() => fail(new TimeoutError(action))));
  const cancelTimer = startTimer(timeout, expire);
  signal?.addEventListener('abort', abort);
  return stop;
}

/** Waits for `work` no longer than the options allow, and makes its failure one of ours. It does not stop the work. */
export async function within<T>(action: string, options: WaitOptions, work: () => Promise<T>): Promise<T> {
  checkWait(options);
  let stop: (() => void) | undefined;
  try {
    return await new Promise<T>((resolve, reject) => {
      stop = watch(action, options, reject);
      work().then(resolve, reject);
    });
  } catch (error) {
    throw toSundryError(error, action);
  } finally {
    stop?.();
  }
}

/** The calls that wait for something to arrive on one socket. They are served in the order they were made. */
export class Waiters {
  /** Each returns whether it has finished. */
  readonly #attempts: (() => boolean)[] = [];

  get isEmpty(): boolean {
    return this.#attempts.length === 0;
  }

  /** Tries `take` now and at each {@link wake}, until it throws or returns something other than `undefined`. */
  wait<T>(action: string, options: WaitOptions, take: () => T | undefined): Promise<T> {
    return new Promise((resolve, reject) => {
      checkWait(options);
      const attempt = (): boolean => {
        try {
          const result = take();
          if (result === undefined) return false;
          resolve(result);
        } catch (error) {
          reject(toSundryError(error, action));
        }
        return true;
      };
      if (this.isEmpty && attempt()) return;

      const stop = watch(action, options, (error) => {
        this.#attempts.splice(this.#attempts.indexOf(queued), 1);
        reject(error);
        this.wake();
      });
      const queued = (): boolean => {
        const finished = attempt();
        if (finished) stop();
        return finished;
      };
      this.#attempts.push(queued);
    });
  }

  wake(): void {
    while (this.#attempts[0]?.()) this.#attempts.shift();
  }
}
