import type { Variables } from '../environment.js';
import type { WaitForOptions } from '../wait/wait.js';

/** A task that is about to run. Each is a distinct object, also when a script runs twice. */
export interface TaskInfo {
  readonly name: string;
  readonly args: readonly string[];
}

export interface TaskResult extends TaskInfo {
  /** `stopped` is for a task that something else ended, and `skipped` for one that never began. */
  outcome: 'succeeded' | 'failed' | 'stopped' | 'skipped';
  /** For a task that succeeded or failed. */
  status: number | undefined;
  milliseconds: number;
}

export interface TasksResult {
  /** That of the first failure, 124 after a timeout, and otherwise 0. */
  status: number;
  /** What went wrong first, as a sentence. */
  failure: string | undefined;
  /** The services, and then the tasks in the order they were asked for. */
  tasks: TaskResult[];
}

export interface RunTasksOptions {
  /** Where to look for the nearest package.json. Default: the working folder. */
  cwd?: string | undefined;
  /** Changes to this process's variables. */
  env?: Variables | undefined;
  /** For each script that was named. Pre and post scripts and services do not get them. */
  args?: readonly string[] | undefined;
  /** How many run at once. Default: 1. */
  jobs?: number | undefined;
  /** The first task to succeed stops the rest. */
  race?: boolean | undefined;
  /** A failure does not stop the rest. */
  keepGoing?: boolean | undefined;
  /** A name that fits no script is passed over. */
  ifPresent?: boolean | undefined;
  /** Scripts that are started first and stopped last. It is a failure if one ends by itself. */
  services?: readonly string[] | undefined;
  /** Targets for {@link waitFor}, between starting the services and the tasks. */
  wait?: readonly string[] | undefined;
  waitOptions?: Omit<WaitForOptions, 'signal'> | undefined;
  /** Milliseconds for all the tasks, from the start of the first. */
  timeout?: number | undefined;
  /** Milliseconds from the polite signal to the kill. Default: 5000. */
  grace?: number | undefined;
  signal?: AbortSignal | undefined;
  /** Hears of each address in `wait` that answers before the services have started. */
  onWarning?: ((message: string) => unknown) | undefined;
  /** Hears of all the services and tasks, once their names have been checked. */
  onPlan?: ((tasks: readonly TaskInfo[]) => void) | undefined;
  /** Hears of each script before it starts, pre and post scripts too. It is awaited, as are the next two. */
  onScript?: ((task: TaskInfo, name: string, command: string) => unknown) | undefined;
  /** Gets what the tasks write, in whole lines. Without it they write to this process's own streams. */
  onOutput?: ((task: TaskInfo, stream: 'stdout' | 'stderr', lines: Uint8Array) => unknown) | undefined;
  onEnd?: ((task: TaskInfo, result: TaskResult) => unknown) | undefined;
}
