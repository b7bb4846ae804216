import { IllegalArgumentError } from '../errors/index.js';

/** Node fires a timer that is longer than this, about 25 days, at once. */
const LONGEST_TIMER = 2 ** 31 - 1;

export function checkMilliseconds(options: Record<string, number | undefined>): void {
  for (const [argument, value = 0] of Object.entries(options))
    if (!(value >= 0)) throw new IllegalArgumentError('it must be 0 or more milliseconds', { argument });
}

/** Calls `action` after any number of milliseconds, `Infinity` included. Returns what calls it off. */
export function startTimer(milliseconds: number, action: () => void): () => void {
  let timer: NodeJS.Timeout | undefined;
  const arm = (left: number): void => {
    timer =
      left > LONGEST_TIMER ? setTimeout(arm, LONGEST_TIMER, left - LONGEST_TIMER) : setTimeout(action, left);
  };
  if (milliseconds !== Infinity) arm(milliseconds);
  return () => clearTimeout(timer);
}

/** Waits that long, or until the signal fires. */
export function pause(milliseconds: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    if (signal?.aborted) return resolve();
    const finish = (): void => {
      cancel();
      signal?.removeEventListener('abort', finish);
      resolve();
    };
    const cancel = startTimer(milliseconds, finish);
    signal?.addEventListener('abort', finish);
  });
}
