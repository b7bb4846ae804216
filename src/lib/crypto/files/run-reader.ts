import { closeSync, constants, fstatSync, openSync, readSync, statSync } from 'node:fs';
import { nativePath } from '../../io/index.js';
import { type HashAlgorithm, isInOpenssl, opensslNameOf } from '../hash/algorithms.js';
import { prepareHashes } from '../hash/blake.js';
import { Hash } from '../hash/hash.js';
import { nodeCrypto } from '../node.js';
import { FileState, type SharedRun } from './shared-run.js';

const BUFFER_BYTES = 256 * 1024;
/** A file that became a FIFO after it was listed must not block the thread. */
const OPEN_FLAGS = constants.O_RDONLY | (constants.O_NONBLOCK ?? 0);

let buffer: Buffer | undefined;

/** Hashes one thread's share of a run. Its calls are synchronous, since the thread pool costs more than a small file. */
export class RunReader {
  readonly #run: SharedRun;
  readonly #thread: 'main' | 'worker';
  readonly #digests: Buffer;

  constructor(run: SharedRun, thread: 'main' | 'worker') {
    this.#run = run;
    this.#thread = thread;
    this.#digests = Buffer.from(run.digests.buffer);
  }

  claim(): number | undefined {
    const index = Atomics.add(this.#run.cursor, 0, 1);
    return index < this.#run.paths.length ? index : undefined;
  }

  /** Settles a claimed file. Returns false for a large one on the main thread, which must not be held up. */
  settle(index: number): boolean {
    let state: number | undefined;
    try {
      state = this.#visit(index);
    } catch {
      state = FileState.left;
    }
    Atomics.store(this.#run.states, index, state ?? FileState.left);
    return state !== undefined;
  }

  hexOf(index: number): string {
    const start = index * this.#run.width;
    return this.#digests.toString('latin1', start, start + this.#run.width);
  }

  #visit(index: number): number | undefined {
    const { paths, states, output, width } = this.#run;
    const path = nativePath(paths[index]!);
    const known = states[index];
    if (known === FileState.left || (known === FileState.unknown && !statSync(path).isFile()))
      return FileState.left;

    const fd = openSync(path, OPEN_FLAGS);
    try {
      const stats = output && fstatSync(fd, { bigint: true });
      if (stats && stats.ino === output.ino && stats.dev === output.dev) return FileState.output;
      const hex = this.#read(fd, this.#run.algorithms[index]!);
      if (hex === undefined) return undefined;
      this.#digests.write(hex, index * width, 'latin1');
      return FileState.hashed;
    } finally {
      closeSync(fd);
    }
  }

  #read(fd: number, algorithms: readonly HashAlgorithm[]): string | undefined {
    const { key, bytesRead, stopped } = this.#run;
    let chunk = fill(fd);
    const whole = chunk.length < BUFFER_BYTES;
    if (!whole && this.#thread === 'main') return undefined;
    Atomics.add(bytesRead, 0, BigInt(chunk.length));
    if (whole && !key && algorithms.length === 1 && isInOpenssl(algorithms[0]!))
      return nodeCrypto().hash(opensslNameOf(algorithms[0]!), chunk);

    const states = algorithms.map((algorithm) => new Hash(algorithm, { key }).update(chunk));
    while (chunk.length === BUFFER_BYTES) {
      if (Atomics.load(stopped, 0)) return undefined;
      chunk = fill(fd);
      Atomics.add(bytesRead, 0, BigInt(chunk.length));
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

export function prepareHashesOf({ algorithms }: SharedRun): Promise<void> {
  return prepareHashes([...new Set(algorithms)].flat());
}

/** A worker's task: takes files from a run until none is free. */
export async function hashUnclaimed(run: SharedRun): Promise<void> {
  await prepareHashesOf(run);
  const reader = new RunReader(run, 'worker');
  for (let index; !Atomics.load(run.stopped, 0) && (index = reader.claim()) !== undefined;)
    reader.settle(index);
}
