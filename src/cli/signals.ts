import { removeAllTemporaries } from '../lib/io/index.js';

export type StopSignal = 'SIGHUP' | 'SIGINT' | 'SIGTERM';

export const SIGNALS: readonly StopSignal[] = ['SIGHUP', 'SIGINT', 'SIGTERM'];
const GRACE_MS = 2000;

/**
 * Calls `onStop` for the first signal. If the command has not ended shortly after, or another signal comes,
 * the signal's default action ends it: `process.exit` would wait for a thread that is stuck in a system call.
 */
export function trapSignals(onStop: (signal: StopSignal) => void): void {
  let stopping = false;
  const die = (signal: StopSignal): void => {
    removeAllTemporaries();
    process.removeAllListeners(signal);
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) {
    process.on(signal, () => {
      if (stopping) return die(signal);
      stopping = true;
      setTimeout(die, GRACE_MS, signal);
      onStop(signal);
    });
  }
}
