import { abortable } from '../io/index.js';

/** A longer delay overflows and fires at once. */
const LONGEST_DELAY = 2 ** 31 - 1;

/** The silence after which TCP asks whether the peer is still there, as in curl. */
export const USUAL_KEEP_ALIVE_TIME = 60_000;

export function startTimer(milliseconds: number, fire: () => void): NodeJS.Timeout {
  return setTimeout(fire, Math.min(milliseconds, LONGEST_DELAY));
}

export async function sleep(milliseconds: number, signal: AbortSignal | undefined): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  try {
    await abortable(new Promise<void>((resolve) => (timer = startTimer(milliseconds, resolve))), signal);
  } finally {
    clearTimeout(timer);
  }
}

/** Milliseconds on a clock that never jumps. The global `performance` loads a dozen modules on first use. */
export function readClock(): number {
  return process.uptime() * 1000;
}
