import { TimeoutError } from '../../errors/index.js';
import { watch } from '../wait.js';

export interface IdleClock {
  /** Says that something has moved. */
  touch(): void;
  /** Stops the clock until `work` has finished. */
  excuse(work: Promise<void>): Promise<void>;
}

/** Runs `work`, and fails with a `TimeoutError` once nothing has moved for `timeout`. It does not stop the work. */
export async function failWhenIdle(
  action: string,
  timeout: number | undefined,
  work: (clock: IdleClock) => Promise<unknown>,
): Promise<void> {
  let running = timeout !== undefined;
  let excused = false;
  let stop: (() => void) | undefined;
  try {
    await new Promise((resolve, reject) => {
      const expire = (): void => {
        reject(new TimeoutError(action, { reason: `nothing was sent or received for ${timeout! / 1000} s` }));
      };
      const touch = (): void => {
        stop?.();
        if (running && !excused) stop = watch(action, { timeout }, expire);
      };
      const excuse = async (other: Promise<void>): Promise<void> => {
        excused = true;
        stop?.();
        await other;
        excused = false;
        touch();
      };
      touch();
      work({ touch, excuse }).then(resolve, reject);
    });
  } finally {
    running = false;
    stop?.();
  }
}
