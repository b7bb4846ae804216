import type { Worker } from 'node:worker_threads';
import { workerPath } from '../../io/index.js';
import type { Board } from './board.js';

/** With the main one. More would add memory and mostly wait for the disk. */
export const MOST_THREADS = 6;

/** The worker threads of one job. They only speed it up: whatever they leave undone, the main thread does. */
export class Crew {
  /** A worker has failed, so a file that it claimed may never be settled. */
  broken = false;
  #workers: Worker[] | undefined;

  /** Gives the workers a board to take up after those before it, and returns whether there are any. */
  join(board: Board): boolean {
    for (const worker of (this.#workers ??= this.#start())) worker.postMessage(board);
    return this.#workers.length > 0;
  }

  stop(): void {
    for (const worker of this.#workers ?? []) void worker.terminate();
  }

  #start(): Worker[] {
    const { Worker } = process.getBuiltinModule('node:worker_threads');
    const threads = Math.min(process.getBuiltinModule('node:os').availableParallelism(), MOST_THREADS);
    const workers: Worker[] = [];
    try {
      for (let thread = 1; thread < threads; thread++) {
        // The program's own Node options and stdio are not theirs.
        const options = { workerData: thread, execArgv: [], stdout: true, stderr: true };
        const worker = new Worker(workerPath('hash'), options);
        worker.on('error', () => (this.broken = true)).unref();
        workers.push(worker);
      }
    } catch {
      // Threads may be forbidden or used up.
    }
    return workers;
  }
}
