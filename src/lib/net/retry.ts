import { createSystemError, SystemError } from '../errors/index.js';
import { delay } from '../io/index.js';
import { checkWait, INDEFINITE_TIMEOUT, type WaitOptions } from './wait.js';

export interface RetryOptions extends WaitOptions {
  /** Milliseconds for which to try again while the host is unknown or the port closed. Default: one try. */
  retryFor?: number | undefined;
}

const PAUSE_MS = 100;
/** What a try gets however little time is left, so that the last one can still succeed. */
const SHORTEST_TRY_MS = 250;

/** Repeats `attempt`, which gets its timeout, for as long as it fails with a system error and time is left. */
export async function retry<T>(
  { retryFor, timeout = INDEFINITE_TIMEOUT, signal }: RetryOptions,
  attempt: (timeout: number) => Promise<T>,
): Promise<T> {
  if (retryFor === undefined) return attempt(timeout);
  checkWait({ timeout: retryFor });
  const deadline = performance.now() + retryFor;
  const left = (): number => deadline - performance.now();
  for (;;) {
    try {
      return await attempt(Math.min(timeout, Math.max(left(), SHORTEST_TRY_MS)));
    } catch (error) {
      if (!(error instanceof SystemError)) throw error;
      if (left() <= 0) {
        throw createSystemError(error.code, `${error.details} within ${retryFor / 1000} s`, { cause: error });
      }
    }
    await delay(Math.max(0, Math.min(PAUSE_MS, left())), signal);
  }
}
