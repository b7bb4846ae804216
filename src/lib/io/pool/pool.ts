import { toSundryError } from '../../errors/index.js';
import type { ErrorClass, Perform } from './messages.js';
import { WorkerThread } from './worker-thread.js';

export interface PoolOptions<Task, Result> {
  /** `NAME` of the `NAME.worker.ts` that gives `perform` to `serveTasks`. */
  worker: string;
  perform: Perform<Task, Result>;
  /** There are never more than the cores that this thread leaves. Default: 3. */
  mostWorkers?: number | undefined;
  /** How many tasks a worker may hold, so that it has work while this thread does one of its own. Default: 3. */
  backlog?: number | undefined;
  /** Lists the buffers of a task that go to a worker without a copy, and are empty here afterwards. */
  moved?: ((task: Task) => ArrayBuffer[]) | undefined;
  /** By name, the classes beyond those of `lib/errors` that `perform` throws. */
  errors?: Record<string, ErrorClass> | undefined;
}

/**
 * Spreads tasks over this thread and some workers. Workers only speed the job up: before {@link start}, with one
 * core, or where threads are forbidden, this thread does it all.
 */
export class WorkerPool<Task, Result> {
  readonly #options: PoolOptions<Task, Result>;
  #workers: WorkerThread<Task, Result>[] | undefined;

  constructor(options: PoolOptions<Task, Result>) {
    this.#options = options;
  }

  /** Starts the workers, once. That takes tens of milliseconds, so call it when the job has proved large. */
  start(): void {
    if (this.#workers) return;
    const { worker, errors, mostWorkers = 3 } = this.#options;
    const count = Math.min(mostWorkers, process.getBuiltinModule('node:os').availableParallelism() - 1);
    this.#workers = [];
    try {
      while (this.#workers.length < count) this.#workers.push(new WorkerThread(worker, errors));
    } catch {
      // Threads are forbidden or used up, or a bundler has left the worker's file out.
    }
  }

  /** Gives a task to the least busy worker, unless none is ready with room. */
  offer(task: Task): Promise<Result> | undefined {
    const { backlog = 3, moved } = this.#options;
    let idlest: WorkerThread<Task, Result> | undefined;
    for (const worker of this.#workers ?? [])
      if (worker.poll() === 'ready' && worker.backlog < (idlest?.backlog ?? backlog)) idlest = worker;
    return idlest?.send(task, moved?.(task));
  }

  /** {@link offer}s a task, or else performs it here and now. The result may be awaited late, or never. */
  run(task: Task): Promise<Result> {
    const result = this.offer(task) ?? this.#performHere(task);
    result.catch(() => {});
    return result;
  }

  /** Gives a task to every worker, ready or not, for work that they divide through shared memory. */
  broadcast(task: Task): Promise<Result>[] {
    return (this.#workers ?? []).flatMap((worker) => (worker.poll() === 'gone' ? [] : worker.send(task)));
  }

  /**
   * {@link run}s each task, and yields the results in order.
   *
   * @param ahead The most results that are under way or waiting for their turn, which bounds the memory.
   */
  async *map(tasks: AsyncIterable<Task> | Iterable<Task>, ahead = 8): AsyncGenerator<Result, void> {
    const queue: { result: Promise<Result>; settled: boolean }[] = [];
    for await (const task of tasks) {
      const entry = { result: this.run(task), settled: false };
      const settle = (): boolean => (entry.settled = true);
      entry.result.then(settle, settle);
      queue.push(entry);
      while (queue.length >= ahead || queue[0]?.settled) yield queue.shift()!.result;
    }
    while (queue.length > 0) yield queue.shift()!.result;
  }

  /** Lets the workers finish what they hold, and ends them. The pool can be started again. */
  async close(): Promise<void> {
    const workers = this.#workers ?? [];
    this.#workers = undefined;
    await Promise.all(workers.map((worker) => worker.stop()));
  }

  async #performHere(task: Task): Promise<Result> {
    try {
      return await this.#options.perform(task);
    } catch (error) {
      throw toSundryError(error);
    }
  }
}
