/** The Program, or one iteration of a `Parallel` loop. */
export interface Task {
  /** How many `Finally` blocks it is in. Those may wait and catch even while the script is stopping. */
  cleanups: number;
}

/**
 * Lets one task run at a time. JavaScript would switch between them at every `await`, also at the mere return from
 * a routine that could have waited. A task here keeps its turn until it really waits, or ends.
 */
export class Turns {
  /** The task that has the turn, or that had it last. */
  task: Task = { cleanups: 0 };
  isTaken = true;
  #queue: [task: Task, resume: () => void][] = [];
  #served = 0;

  /** Resolves when the task has the turn, after those that asked before it. */
  take(task: Task): Promise<void> {
    return new Promise((resume) => {
      this.#queue.push([task, resume]);
      if (!this.isTaken) this.release();
    });
  }

  release(): void {
    const next = this.#queue[this.#served++];
    if (this.#served >= this.#queue.length) [this.#queue, this.#served] = [[], 0];
    this.isTaken = next !== undefined;
    if (!next) return;
    this.task = next[0];
    next[1]();
  }
}
