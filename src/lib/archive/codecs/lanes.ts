import { availableParallelism } from 'node:os';
import { WorkerThread } from '../../io/index.js';

/** Does tasks one at a time, in the order they were given, so that they may share state. */
export interface Lane<Task, Result> {
  /** The tasks that it has not finished. */
  backlog: number;
  run(task: Task, moved?: ArrayBuffer[]): Promise<Result>;
}

type Perform<Task, Result> = (task: Task) => Result | Promise<Result>;

/**
 * Threads for a codec, started one by one as they are needed. Unlike in a `WorkerPool` the calling thread takes
 * no share, since a task may be long and it has files to read or write meanwhile. It stands in only where no
 * thread can be started.
 */
export class Lanes<Task, Result> {
  /** On the calling thread, for a job that is done before a thread has started. */
  readonly local: Lane<Task, Result>;
  readonly most: number;
  readonly #worker: string;
  readonly #lanes: Lane<Task, Result>[] = [];
  readonly #threads: WorkerThread<Task, Result>[] = [];
  readonly #makePerform: () => Perform<Task, Result>;

  /** @param makePerform Makes what `NAME.worker.ts` serves, with state of its own. */
  constructor(worker: string, makePerform: () => Perform<Task, Result>, most: number) {
    this.#worker = worker;
    this.#makePerform = makePerform;
    this.most = Math.min(most, availableParallelism());
    this.local = countedLane(this.#runHere());
  }

  /** The least busy lane, among the first `among`. */
  pick(among = this.most): Lane<Task, Result> {
    const [idlest] = this.#lanes.slice(0, among).sort((a, b) => a.backlog - b.backlog);
    if (idlest && (idlest.backlog === 0 || this.#lanes.length >= among)) return idlest;
    this.#lanes.push(countedLane(this.#startThread()));
    return this.#lanes.at(-1)!;
  }

  async close(): Promise<void> {
    await Promise.all(this.#threads.splice(0).map((thread) => thread.kill()));
  }

  #runHere(): Lane<Task, Result>['run'] {
    let perform: Perform<Task, Result> | undefined;
    let last: Promise<unknown> = Promise.resolve();
    return (task) => (last = last.then(() => (perform ??= this.#makePerform())(task))) as Promise<Result>;
  }

  #startThread(): Lane<Task, Result>['run'] {
    const here = this.#runHere();
    try {
      const thread = new WorkerThread<Task, Result>(this.#worker);
      this.#threads.push(thread);
      const starting = thread.started();
      return async (task, moved) => {
        const started = await starting;
        if (!this.#threads.includes(thread) || (started && thread.poll() === 'gone'))
          throw new Error('a worker thread has ended');
        return started ? thread.send(task, moved) : here(task);
      };
    } catch {
      // Threads are forbidden or used up, or a bundler has left the worker's file out.
      return here;
    }
  }
}

function countedLane<Task, Result>(run: Lane<Task, Result>['run']): Lane<Task, Result> {
  const lane: Lane<Task, Result> = {
    backlog: 0,
    run(task, moved) {
      lane.backlog++;
      const result = run(task, moved);
      const settle = (): number => lane.backlog--;
      result.then(settle, settle);
      return result;
    },
  };
  return lane;
}
