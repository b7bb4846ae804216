import { closeSync, constants, fstatSync, openSync, readSync, statSync } from 'node:fs';
import type { SundryError } from '../../errors/index.js';
import { nativePath } from '../../io/index.js';
import { digestLength, type HashAlgorithm, opensslNameOf } from '../hash/algorithms.js';
import { Hash } from '../hash/hash.js';
import { nodeCrypto } from '../node.js';

export interface HashJob {
  path: string;
  algorithms: readonly HashAlgorithm[];
  /** `regular` for what a folder's listing has shown to be a regular file. */
  kind?: 'regular' | 'stdin' | undefined;
  /** Why it cannot be read, if that is known already. */
  error?: SundryError | undefined;
}

export const FileState = {
  /** A path that may lead to anything. */
  unknown: 0,
  /** A folder's listing has shown it to be a regular file. */
  regular: 1,
  /** Not a regular file, or one that failed: the main thread reads it in its turn and gets the error itself. */
  left: 2,
  hashed: 3,
  /** It is the file that the results go to. */
  output: 4,
} as const;

export interface FileIdentity {
  dev: bigint;
  ino: bigint;
}

/** A run of files that threads hash together, each taking the next that is free. The arrays are shared memory. */
export interface Board {
  paths: string[];
  algorithms: (readonly HashAlgorithm[])[];
  key: Uint8Array | undefined;
  output: FileIdentity | undefined;
  /** The index of the next free file. */
  cursor: Int32Array;
  states: Uint8Array;
  /** For each file, `width` bytes that start with its digests in hex. */
  digests: Uint8Array;
  width: number;
  /** The bytes that each thread has read. */
  counters: Float64Array;
}

function firstStateOf({ kind, error }: HashJob): number {
  if (kind === 'stdin' || error) return FileState.left;
  return kind === 'regular' ? FileState.regular : FileState.unknown;
}

export function createBoard(
  jobs: readonly HashJob[],
  common: Pick<Board, 'key' | 'output' | 'counters'>,
): Board {
  const algorithms = jobs.map((job) => job.algorithms);
  let width = 0;
  for (const list of new Set(algorithms))
    width = Math.max(
      width,
      list.reduce((sum, one) => sum + digestLength(one) * 2, 0),
    );
  const states = new Uint8Array(new SharedArrayBuffer(jobs.length));
  states.set(jobs.map(firstStateOf));
  return {
    ...common,
    paths: jobs.map((job) => job.path),
    algorithms,
    cursor: new Int32Array(new SharedArrayBuffer(4)),
    states,
    digests: new Uint8Array(new SharedArrayBuffer(jobs.length * width)),
    width,
  };
}

const BUFFER_BYTES = 256 * 1024;
/** A file that became a FIFO after it was listed must not block the thread. */
const OPEN_FLAGS = constants.O_RDONLY | (constants.O_NONBLOCK ?? 0);

let buffer: Buffer | undefined;

/** One thread's hand in a board. Its calls are synchronous, since the thread pool costs more than a small file. */
export class Hand {
  readonly #board: Board;
  readonly #thread: number;
  readonly #digests: Buffer;

  /** @param thread 0 for the main thread. */
  constructor(board: Board, thread: number) {
    this.#board = board;
    this.#thread = thread;
    this.#digests = Buffer.from(board.digests.buffer);
  }

  claim(): number | undefined {
    const index = Atomics.add(this.#board.cursor, 0, 1);
    return index < this.#board.paths.length ? index : undefined;
  }

  /** Settles a claimed file. Returns false for a large one on the main thread, which must not be held up. */
  settle(index: number): boolean {
    let state: number | undefined;
    try {
      state = this.#visit(index);
    } catch {
      state = FileState.left;
    }
    Atomics.store(this.#board.states, index, state ?? FileState.left);
    return state !== undefined;
  }

  hexOf(index: number): string {
    const start = index * this.#board.width;
    return this.#digests.toString('latin1', start, start + this.#board.width);
  }

  #visit(index: number): number | undefined {
    const { paths, states, output, width } = this.#board;
    const path = nativePath(paths[index]!);
    const known = states[index];
    if (known === FileState.left || (known === FileState.unknown && !statSync(path).isFile()))
      return FileState.left;

    const fd = openSync(path, OPEN_FLAGS);
    try {
      const stats = output && fstatSync(fd, { bigint: true });
      if (stats && stats.ino === output.ino && stats.dev === output.dev) return FileState.output;
      const hex = this.#read(fd, this.#board.algorithms[index]!);
      if (hex === undefined) return undefined;
      this.#digests.write(hex, index * width, 'latin1');
      return FileState.hashed;
    } finally {
      closeSync(fd);
    }
  }

  #read(fd: number, algorithms: readonly HashAlgorithm[]): string | undefined {
    const { key, counters } = this.#board;
    let chunk = fill(fd);
    const whole = chunk.length < BUFFER_BYTES;
    if (!whole && this.#thread === 0) return undefined;
    counters[this.#thread]! += chunk.length;
    if (whole && !key && algorithms.length === 1)
      return nodeCrypto().hash(opensslNameOf(algorithms[0]!), chunk);

    const states = algorithms.map((algorithm) => new Hash(algorithm, { key }).update(chunk));
    while (chunk.length === BUFFER_BYTES) {
      chunk = fill(fd);
      counters[this.#thread]! += chunk.length;
      for (const state of states) state.update(chunk);
    }
    return states.map((state) => state.digest().toHex()).join('');
  }
}

/** Reads until the buffer is full or the file ends. A short read alone does not mean the end. */
function fill(fd: number): Buffer {
  buffer ??= Buffer.allocUnsafeSlow(BUFFER_BYTES);
  let length = 0;
  while (length < BUFFER_BYTES) {
    const count = readSync(fd, buffer, length, BUFFER_BYTES - length, null);
    if (count === 0) break;
    length += count;
  }
  return buffer.subarray(0, length);
}
