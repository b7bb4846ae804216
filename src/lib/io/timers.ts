import { throwIfAborted } from '../errors/internal.js';

/** Node fires a timer that is longer than this, about 25 days, at once. */
const LONGEST_TIMER = 2 ** 31 - 1;

/** Calls `fire` after any number of milliseconds, `Infinity` included. Returns what calls it off. */
export function startTimer(milliseconds: number, fire: () => void, { keepAlive = true } = {}): () => void {
  let timer: NodeJS.Timeout | undefined;
  const arm = (left: number): void => {
    timer =
      left > LONGEST_TIMER ? setTimeout(arm, LONGEST_TIMER, left - LONGEST_TIMER) : setTimeout(fire, left);
    if (!keepAlive) timer.unref();
  };
  if (milliseconds !== Infinity) arm(milliseconds);
  return () => clearTimeout(timer);
}

/** Waits that long, or until the signal fires. It keeps the process alive, also for `Infinity`. */
export function pause(milliseconds: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    if (signal?.aborted) return resolve();
    const finish = (): void => {
      cancel();
      signal?.removeEventListener('abort', finish);
      resolve();
    };
    const cancel = startTimer(Math.min(milliseconds, Number.MAX_VALUE), finish);
    signal?.addEventListener('abort', finish);
  });
}

/** Waits that long. It fails with an `AbortError` when the signal fires. */
export async function delay(milliseconds: number, signal?: AbortSignal): Promise<void> {
  await pause(milliseconds, signal);
  throwIfAborted(signal);
}
