/** The system clock in microseconds since 1970, which a double holds exactly until the year 2255. */
export function readClock(): number {
  const fine = performance.timeOrigin + performance.now();
  const coarse = Date.now();
  // The fine clock is monotonic, so it parts from the system's after a suspend or an adjustment.
  return Math.abs(fine - coarse - 0.5) <= 1 ? Math.floor(fine * 1000) : coarse * 1000;
}
