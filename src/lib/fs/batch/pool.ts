import { availableParallelism } from 'node:os';
import type { Job } from '../change/job.js';
import { type Operation, type Outcome, runBatch } from './run.js';
import { BatchThread } from './thread.js';

const FULL_BATCH = 128;
/** Threads in one folder wait for its lock, so a batch ends with its folder once it has this many files. */
const SMALL_BATCH = 32;
/** With fewer files, the work is done before a thread has started. */
const FILES_FOR_THREADS = 500;
const MOST_THREADS = 3;

/** Spreads one operation on many small files over this thread and, when there are enough, some others. */
export class BatchPool<Item extends { path: string; source?: string }> {
  readonly #job: Job;
  readonly #operation: Operation;
  readonly #redo: (item: Item) => Promise<void>;
  #items: Item[] = [];
  #skipped: Item[] = [];
  #count = 0;
  #threads: BatchThread[] | undefined;

  /** @param redo Does a file that a batch has skipped. */
  constructor(job: Job, operation: Operation, redo: (item: Item) => Promise<void>) {
    this.#job = job;
    this.#operation = operation;
    this.#redo = redo;
  }

  /** Returns whether it is time to {@link dispatch}. */
  add(item: Item): boolean {
    return this.#items.push(item) >= FULL_BATCH;
  }

  async endFolder(): Promise<void> {
    if (this.#items.length >= SMALL_BATCH) await this.dispatch();
    else if (this.#job.pacer.due) await this.#job.pacer.breathe();
  }

  async dispatch(): Promise<void> {
    const items = this.#items;
    this.#items = [];
    if ((this.#count += items.length) >= FILES_FOR_THREADS) this.#threads ??= startThreads();
    const batch = {
      operation: this.#operation,
      paths: items.map(({ path }) => path),
      sources: items.map(({ source }) => source),
    };
    const record = ({ bytes, skipped }: Outcome): void => {
      for (const index of skipped) this.#skipped.push(items[index]!);
      this.#job.advance(bytes, items.length - skipped.length);
    };
    const thread = this.#threads?.find((candidate) => candidate.hasRoom());
    if (thread) thread.send(batch, record);
    else record(runBatch(batch));
    await this.#redoSkipped();
    if (this.#job.pacer.due) await this.#job.pacer.breathe();
  }

  /** Finishes every file that was added. */
  async drain(): Promise<void> {
    if (this.#items.length > 0) await this.dispatch();
    for (const thread of this.#threads ?? []) await thread.settle();
    await this.#redoSkipped();
  }

  /** Drops the files that are not done, and returns once no thread is at work. The pool can be used again. */
  async close(): Promise<void> {
    await Promise.all((this.#threads ?? []).map((thread) => thread.stop()));
    [this.#items, this.#skipped, this.#threads, this.#count] = [[], [], undefined, 0];
  }

  async #redoSkipped(): Promise<void> {
    for (const item of this.#skipped.splice(0)) await this.#job.isolate(() => this.#redo(item));
  }
}

function startThreads(): BatchThread[] {
  const threads: BatchThread[] = [];
  try {
    while (threads.length < Math.min(MOST_THREADS, availableParallelism() - 1))
      threads.push(new BatchThread());
  } catch {
    // Where threads are not allowed, or a bundler has left the worker's file out, this one does it all.
  }
  return threads;
}
