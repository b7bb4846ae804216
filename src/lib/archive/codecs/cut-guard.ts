import type { ByteSink } from '../../io/index.js';

/** Linux puts a write of up to this size into a pipe whole, or not at all. */
const PIPE_ATOM = 4096;
/** Past this, what is held back is written after all, which bounds the memory. */
const HELD_BYTES_LIMIT = 4 * 2 ** 20;

/**
 * Writes a stream so that it never pauses where a reader could take it for whole, as between two zstd frames or two
 * tar entries. A process that fails or is killed then leaves output that shows the cut.
 */
export class CutGuard implements ByteSink {
  readonly #sink: ByteSink;
  readonly #atom: number;
  /** The lengths that the output must not be left at, as sorted ranges that include both ends. */
  #gaps: { first: number; last: number }[] = [];
  #held: Uint8Array = new Uint8Array();
  /** How much the sink has been given. */
  #position = 0;

  /** @param isPipe Whether a slow reader can hold a write halfway, so that a gap must be crossed in a small one. */
  constructor(sink: ByteSink, isPipe = true) {
    this.#sink = sink;
    this.#atom = isPipe ? PIPE_ATOM : Infinity;
  }

  /** Says, in order and before those bytes are written, that output of these lengths could pass for whole. */
  avoid(first: number, last: number): void {
    const previous = this.#gaps.at(-1);
    if (previous && first <= previous.last + 1) previous.last = last;
    else this.#gaps.push({ first, last });
  }

  /** Writes a chunk after which the output could pass for whole. */
  writePart(chunk: Uint8Array): Promise<void> {
    const end = this.#position + this.#held.length + chunk.length;
    this.avoid(end, end);
    return this.write(chunk);
  }

  async write(chunk: Uint8Array): Promise<void> {
    const bytes = this.#held.length > 0 ? Buffer.concat([this.#held, chunk]) : chunk;
    const start = this.#position;
    const end = start + bytes.length;
    let passed = 0;
    for (;;) {
      while (passed < this.#gaps.length && this.#gaps[passed]!.last <= this.#position) passed++;
      let stop = this.#findStop(passed, end);
      if (stop <= this.#position && end - this.#position > HELD_BYTES_LIMIT) stop = end;
      if (stop <= this.#position) break;
      await this.#sink.write(bytes.subarray(this.#position - start, stop - start));
      this.#position = stop;
    }
    this.#gaps = this.#gaps.slice(passed);
    this.#held = Buffer.from(bytes.subarray(this.#position - start));
  }

  /** Writes what is held back, once the stream is whole. */
  async finish(): Promise<void> {
    if (this.#held.length > 0) await this.#sink.write(this.#held);
  }

  /** Where the next write ends: before the gap at `index`, or past as many gaps as one write is sure to cross. */
  #findStop(index: number, end: number): number {
    const next = this.#gaps[index];
    if (!next || next.first > end) return end;
    const before = next.first - 1;
    if (next.last >= end || (before > this.#position && next.last >= this.#position + this.#atom))
      return before;
    const reach = Math.min(end, Math.max(this.#position + this.#atom, next.last + 1));
    for (let at = index, gap; (gap = this.#gaps[at]) && gap.first <= reach; at++)
      if (gap.last >= reach) return gap.first - 1;
    return reach;
  }
}
