import { AbortError, type SundryError, toSundryError } from '../../errors/index.js';
import { Pacer } from '../../fs/internal.js';
import { openFile, openInput, type TaskOptions } from '../../io/index.js';
import { toBuffer } from '../bytes.js';
import { digestLength, type HashAlgorithm } from '../hash/algorithms.js';
import type { Digest } from '../hash/digest.js';
import { type HashOptions, hashStreamAll } from '../hash/hash.js';
import { type Board, type FileIdentity, FileState, Hand } from './board.js';
import { Crew, MOST_THREADS } from './crew.js';

export interface HashJob {
  path: string;
  algorithms: readonly HashAlgorithm[];
  /** `regular` for what a folder's listing has shown to be a regular file. */
  kind?: 'regular' | 'stdin' | undefined;
  /** Why it cannot be read, if that is known already. */
  error?: SundryError | undefined;
}

/** With neither digests nor an error, the file is the output. */
export interface HashOutcome {
  path: string;
  digests?: Digest[];
  error?: SundryError;
}

export interface HasherOptions extends HashOptions, TaskOptions {
  /** The file that the results go to, which has no digest worth listing. */
  output?: FileIdentity | undefined;
}

/** Starting a thread takes about as long as hashing this many small files, or this many bytes. */
const MANY_FILES = 3000;
const MANY_BYTES = 32 * 2 ** 20;
const POLL_MS = 1;

function firstStateOf({ kind, error }: HashJob): number {
  return kind === 'stdin' || error
    ? FileState.left
    : kind === 'regular'
      ? FileState.regular
      : FileState.unknown;
}

/** Hashes runs of files, on more threads once the work has proved large. Close it when done. */
export class FileHasher {
  readonly #options: HasherOptions;
  readonly #crew = new Crew();
  readonly #pacer: Pacer;
  readonly #counters = new Float64Array(new SharedArrayBuffer(MOST_THREADS * 8));
  #files = 0;

  constructor(options: HasherOptions) {
    this.#options = options;
    this.#pacer = new Pacer(options.signal);
  }

  /** Yields an outcome for each job, in order, in batches as they become ready. */
  async *run(jobs: readonly HashJob[]): AsyncGenerator<HashOutcome[], void> {
    const board = this.#createBoard(jobs);
    const hand = new Hand(board, 0);
    const large = new Map<number, HashOutcome>();
    const shareIfLarge = (): void => {
      const isLarge = this.#files + jobs.length >= MANY_FILES || this.#bytes >= MANY_BYTES;
      if (isLarge && Atomics.load(board.cursor, 0) < jobs.length && jobs.length > 1) this.#crew.join(board);
    };

    for (let next = 0; next < jobs.length;) {
      shareIfLarge();
      let index: number | undefined;
      let small = true;
      while (small && !this.#pacer.due && (index = hand.claim()) !== undefined) small = hand.settle(index);
      if (!small) large.set(index!, await this.#stream(jobs[index!]!, jobs.length === 1, shareIfLarge));

      const ready: HashOutcome[] = [];
      for (; next < jobs.length; next++) {
        const job = jobs[next]!;
        const state = Atomics.load(board.states, next);
        if (state === FileState.hashed) ready.push(splitDigests(job, hand.hexOf(next)));
        else if (state === FileState.output) ready.push({ path: job.path });
        else if (state !== FileState.left && !this.#crew.broken) break;
        // Reading may wait for long, so what is ready goes out first.
        else if (ready.length > 0) break;
        else ready.push(large.get(next) ?? (await this.#stream(job, jobs.length === 1)));
      }
      this.#files += ready.length;
      this.#report();
      if (ready.length > 0) yield ready;
      else if (index === undefined) await new Promise((resolve) => setTimeout(resolve, POLL_MS));
      if (this.#pacer.due) await this.#pacer.breathe();
    }
  }

  close(): void {
    this.#crew.stop();
  }

  get #bytes(): number {
    return this.#counters.reduce((sum, bytes) => sum + bytes);
  }

  #report(totalBytes?: number): void {
    this.#options.onProgress?.({ bytes: this.#bytes, totalBytes, files: this.#files || undefined });
  }

  #createBoard(jobs: readonly HashJob[]): Board {
    const { key, output } = this.#options;
    const algorithms = jobs.map((job) => job.algorithms);
    const width = Math.max(
      0,
      ...[...new Set(algorithms)].map((list) => list.reduce((sum, one) => sum + digestLength(one) * 2, 0)),
    );
    const states = new Uint8Array(new SharedArrayBuffer(jobs.length));
    states.set(jobs.map(firstStateOf));
    return {
      paths: jobs.map((job) => job.path),
      algorithms,
      // A Buffer would take the whole of Node's pool with it to a worker.
      key: key === undefined ? undefined : new Uint8Array(toBuffer(key)),
      output,
      cursor: new Int32Array(new SharedArrayBuffer(4)),
      states,
      digests: new Uint8Array(new SharedArrayBuffer(jobs.length * width)),
      width,
      counters: this.#counters,
    };
  }

  async #stream(job: HashJob, alone: boolean, onChunk?: () => void): Promise<HashOutcome> {
    const { key, signal } = this.#options;
    if (job.error) return { path: job.path, error: job.error };
    try {
      const input = await (job.kind === 'stdin' ? openInput('-') : openFile(job.path));
      const before = this.#counters[0]!;
      const chunks = input.chunks({
        signal,
        onProgress: ({ bytes, totalBytes }) => {
          this.#counters[0] = before + bytes;
          this.#report(alone && before === 0 ? totalBytes : undefined);
          onChunk?.();
        },
      });
      const digests = await hashStreamAll(job.algorithms, chunks, { key });
      return splitDigests(job, digests.map((digest) => digest.toHex()).join(''));
    } catch (error) {
      if (error instanceof AbortError) throw error;
      return { path: job.path, error: toSundryError(error) };
    }
  }
}

function splitDigests({ path, algorithms }: HashJob, hex: string): HashOutcome {
  let end = 0;
  const digests = algorithms.map((algorithm) => ({
    algorithm,
    hex: hex.slice(end, (end += digestLength(algorithm) * 2)),
  }));
  return { path, digests };
}
