import { toSundryError } from '../../errors/index.js';
import type { ErrorClass, Perform } from './messages.js';
import { WorkerThread } from './worker-thread.js';

export interface PoolOptions<Task, Result> {
  /** `NAME` of the `NAME.worker.ts` that gives `perform` to `serveTasks`. */
  worker: string;
  perform: Perform<Task, Result>;
  /** There are never more than the cores, less one where this thread takes a share. Default: 3. */
  maxWorkers?: number | undefined;
  /** How many tasks a worker may hold, so that it has work while this thread does one of its own. Default: 3. */
  backlog?: number | undefined;
  /** Lists the buffers of a task that go to a worker without a copy, and are empty here afterwards. */
  moved?: ((task: Task) => ArrayBuffer[]) | undefined;
  /** By name, the classes beyond those of `lib/errors` that `perform` throws. */
  errors?: Record<string, ErrorClass> | undefined;
}

/** Performs tasks on one thread, in the order they were given, so that they may share state. */
export type Lane<Task, Result> = (task: Task) => Promise<Result>;

const countCores = (): number => process.getBuiltinModule('node:os').availableParallelism();

/**
 * Spreads tasks over threads. Workers only speed the job up: where none can be started, this thread does it all.
 *
 * Short tasks are shared between this thread and the workers that {@link start} adds. Long ones, and those that
 * depend on each other, go through a {@link lane}, which leaves this thread free.
 */
export class WorkerPool<Task, Result> {
  readonly #options: PoolOptions<Task, Result>;
  #workers: WorkerThread<Task, Result>[] | undefined;
  /** By worker, the tasks of lanes that it has not finished. */
  readonly #loads = new Map<WorkerThread<Task, Result>, number>();
  #lastHandedOut: Promise<unknown> = Promise.resolve();
  #lastHere: Promise<unknown> = Promise.resolve();

  constructor(options: PoolOptions<Task, Result>) {
    this.#options = options;
  }

  /** Starts the workers, once. That takes tens of milliseconds, so call it when the job has proved large. */
  start(): void {
    if (this.#workers) return;
    this.#workers = [];
    const count = Math.min(this.laneCount, countCores() - 1);
    while (this.#workers.length < count) if (!this.#addWorker()) return;
  }

  /** How many lanes can run side by side. */
  get laneCount(): number {
    return Math.min(this.#options.maxWorkers ?? 3, countCores());
  }

  /** The lane of the least busy worker among the first `among`. Another is started if all so far are busy. */
  lane(among = this.laneCount): Lane<Task, Result> {
    const loadOf = (worker: WorkerThread<Task, Result>): number => this.#loads.get(worker) ?? 0;
    const workers = (this.#workers ??= []).slice(0, among);
    const [idlest] = workers.sort((a, b) => loadOf(a) - loadOf(b));
    const worker = idlest && (loadOf(idlest) === 0 || workers.length >= among) ? idlest : this.#addWorker();
    return (task) => {
      // All lanes hand out in one order, since those whose worker fails to start share this thread's state.
      const handing = this.#lastHandedOut.then(async () => {
        const started = await worker?.started();
        if (worker && !this.#workers?.includes(worker)) throw new Error('a worker thread has ended');
        return { result: started ? worker!.send(task, this.#options.moved?.(task)) : this.localLane(task) };
      });
      this.#lastHandedOut = handing.catch(() => {});
      const result = handing.then((handed) => handed.result);
      const count = (change: number): void =>
        void (worker && this.#loads.set(worker, loadOf(worker) + change));
      count(1);
      result.finally(() => count(-1)).catch(() => {});
      return result;
    };
  }

  /** This thread's lane, for a job that would be done before a worker has started. */
  readonly localLane: Lane<Task, Result> = (task) => {
    const result = this.#lastHere.then(() => this.#performHere(task));
    this.#lastHere = result.catch(() => {});
    return result;
  };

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
    await Promise.all(this.#takeWorkers().map((worker) => worker.stop()));
  }

  /** Ends the workers at once and fails their tasks, which suits only those that do nothing but compute. */
  async kill(): Promise<void> {
    await Promise.all(this.#takeWorkers().map((worker) => worker.kill()));
  }

  #takeWorkers(): WorkerThread<Task, Result>[] {
    const workers = this.#workers ?? [];
    this.#workers = undefined;
    return workers;
  }

  #addWorker(): WorkerThread<Task, Result> | undefined {
    try {
      const worker = new WorkerThread<Task, Result>(this.#options.worker, this.#options.errors);
      this.#workers!.push(worker);
      return worker;
    } catch {
      // Threads are forbidden or used up, or a bundler has left the worker's file out.
      return undefined;
    }
  }

  async #performHere(task: Task): Promise<Result> {
    try {
      return await this.#options.perform(task);
    } catch (error) {
      throw toSundryError(error);
    }
  }
}
