/** The silence after which TCP asks whether the peer is still there, as in curl. */
export const USUAL_KEEP_ALIVE_TIME = 60_000;

/** Milliseconds on a clock that never jumps. The global `performance` loads a dozen modules on first use. */
export function readClock(): number {
  return process.uptime() * 1000;
}
