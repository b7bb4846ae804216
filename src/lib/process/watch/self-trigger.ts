/** A person may save twice in quick succession, but hardly this often at the same point of a run. */
const STREAK = 4;
/** A change is heard of a moment after it was made. */
const LAG_MS = 200;
const EARLY_MS = 3000;
const STEADY = 0.25;

/** Tells when runs keep changing the files that start them. Who wrote a file is not known, only when. */
export class SelfTriggerDetector {
  #streak = 0;
  #previous: { paths: readonly string[]; offset: number } | undefined;
  readonly #named = new Set<string>();

  /**
   * Takes note of a change, and gives the file to warn about, once for each.
   *
   * @param offset Milliseconds from the start of the run to the change.
   * @param duration Of the run, if it had ended by itself.
   */
  note(paths: readonly string[], offset: number, duration = Infinity): string | undefined {
    const previous = this.#previous;
    this.#previous = { paths, offset };
    const isSteady = previous !== undefined && Math.abs(offset - previous.offset) < STEADY * offset;
    const fits = duration === Infinity ? offset < EARLY_MS || isSteady : offset < duration + LAG_MS;
    this.#streak = fits && paths.length > 0 ? this.#streak + 1 : 0;
    if (this.#streak < STREAK) return undefined;
    const repeated = new Set(previous?.paths);
    const path = paths.find((changed) => repeated.has(changed));
    // Files with a new name each time get one warning for all.
    if (path === undefined ? this.#streak > STREAK : this.#named.has(path)) return undefined;
    this.#named.add(path ?? paths[0]!);
    return path ?? paths[0];
  }
}
