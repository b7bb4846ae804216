import { AbortError, type SundryError, toSundryError } from '../../errors/index.js';
import { Pacer } from '../../fs/internal.js';
import { openFile, openInput, type TaskOptions } from '../../io/index.js';
import { toBuffer } from '../bytes.js';
import { digestLength } from '../hash/algorithms.js';
import type { Digest } from '../hash/digest.js';
import { type HashOptions, hashStreamAll } from '../hash/hash.js';
import { type Board, createBoard, type FileIdentity, FileState, Hand, type HashJob } from './board.js';
import { Crew, MOST_THREADS } from './crew.js';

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

interface Run {
  jobs: readonly HashJob[];
  board: Board;
  shared: boolean;
}

/** Starting a thread takes about as long as hashing this many small files, or this many bytes. */
const MANY_FILES = 2000;
const MANY_BYTES = 32 * 2 ** 20;
const POLL_MS = 1;

class FileHasher {
  readonly crew = new Crew();
  readonly #options: HasherOptions;
  readonly #pacer: Pacer;
  readonly #counters = new Float64Array(new SharedArrayBuffer(MOST_THREADS * 8));
  #started = 0;
  #finished = 0;

  constructor(options: HasherOptions) {
    this.#options = options;
    this.#pacer = new Pacer(options.signal);
  }

  /** Lays a run out, and sets the workers to it if the job is large. */
  start(jobs: readonly HashJob[]): Run {
    const { key, output } = this.#options;
    // A Buffer would take the whole of Node's pool with it to a worker.
    const ownKey = key === undefined ? undefined : new Uint8Array(toBuffer(key));
    const run = {
      jobs,
      board: createBoard(jobs, { key: ownKey, output, counters: this.#counters }),
      shared: false,
    };
    this.#started += jobs.length;
    this.#shareIfLarge(run);
    return run;
  }

  /** Works on a run to its end, and yields the outcomes in order as they become ready. */
  async *finish(run: Run): AsyncGenerator<HashOutcome[], void> {
    const { jobs, board } = run;
    const hand = new Hand(board, 0);
    const streamed = new Map<number, HashOutcome>();
    if (jobs.length === 0) yield [];

    for (let next = 0; next < jobs.length;) {
      this.#shareIfLarge(run);
      let index: number | undefined;
      let small = true;
      while (small && !this.#pacer.due && (index = hand.claim()) !== undefined) small = hand.settle(index);

      // What is ready goes out before a read that may take long.
      const outcomes: HashOutcome[] = [];
      for (; next < jobs.length; next++) {
        const outcome = streamed.get(next) ?? settled(run, hand, next);
        if (!outcome) break;
        outcomes.push(outcome);
      }
      this.#finished += outcomes.length;
      this.#report();
      if (outcomes.length > 0) yield outcomes;

      const isLeft =
        next < jobs.length && (this.crew.broken || Atomics.load(board.states, next) === FileState.left);
      const slow = small ? (isLeft ? next : undefined) : index;
      if (slow !== undefined) streamed.set(slow, await this.#stream(run, slow));
      else if (index === undefined && outcomes.length === 0)
        await new Promise((resolve) => setTimeout(resolve, POLL_MS));
      if (this.#pacer.due) await this.#pacer.breathe();
    }
  }

  get #bytes(): number {
    return this.#counters.reduce((sum, bytes) => sum + bytes);
  }

  #shareIfLarge(run: Run): void {
    if (run.shared || (this.#started < MANY_FILES && this.#bytes < MANY_BYTES)) return;
    run.shared = Atomics.load(run.board.cursor, 0) < run.jobs.length && this.crew.join(run.board);
  }

  #report(totalBytes?: number): void {
    this.#options.onProgress?.({ bytes: this.#bytes, totalBytes, files: this.#finished || undefined });
  }

  /** Reads a file through the thread pool, so that signals are heard meanwhile. */
  async #stream(run: Run, index: number): Promise<HashOutcome> {
    const { key, signal } = this.#options;
    const job = run.jobs[index]!;
    if (job.error) return { path: job.path, error: job.error };
    try {
      const input = await (job.kind === 'stdin' ? openInput('-') : openFile(job.path));
      const before = this.#counters[0]!;
      const chunks = input.chunks({
        signal,
        onProgress: ({ bytes, totalBytes }) => {
          this.#counters[0] = before + bytes;
          this.#report(this.#started === 1 ? totalBytes : undefined);
          this.#shareIfLarge(run);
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

function settled({ jobs, board }: Run, hand: Hand, index: number): HashOutcome | undefined {
  const state = Atomics.load(board.states, index);
  if (state === FileState.hashed) return splitDigests(jobs[index]!, hand.hexOf(index));
  return state === FileState.output ? { path: jobs[index]!.path } : undefined;
}

function splitDigests({ path, algorithms }: HashJob, hex: string): HashOutcome {
  let end = 0;
  const digests = algorithms.map((algorithm) => ({
    algorithm,
    hex: hex.slice(end, (end += digestLength(algorithm) * 2)),
  }));
  return { path, digests };
}

/**
 * Hashes runs of files, on more threads once the work has proved large. Yields an outcome for each job, in order,
 * in at least one batch for each run.
 */
export async function* hashRuns(
  runs: AsyncIterable<readonly HashJob[]>,
  options: HasherOptions,
): AsyncGenerator<HashOutcome[], void> {
  const hasher = new FileHasher(options);
  try {
    // Workers get on with a shared run while this thread lists the next.
    let waiting: Run | undefined;
    for await (const jobs of runs) {
      const run = hasher.start(jobs);
      if (waiting) yield* hasher.finish(waiting);
      waiting = run.shared ? run : undefined;
      if (!waiting) yield* hasher.finish(run);
    }
    if (waiting) yield* hasher.finish(waiting);
  } finally {
    hasher.crew.stop();
  }
}
