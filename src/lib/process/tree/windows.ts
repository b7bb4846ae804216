import { type ChildProcess, type SpawnOptions, spawnSync } from 'node:child_process';
import { environment } from '../../io/index.js';
import { statusOfSignal } from '../status.js';
import { Job } from './job.js';
import type { ProcessTree } from './types.js';

/** A process joins its console a moment after it has been created, and looks detached until then. */
const ATTACH_MS = 300;

const isRunning = (child: ChildProcess): boolean => child.exitCode === null && child.signalCode === null;

/** Holds its processes in a job object. Without one, `taskkill` finds those whose parents are still there. */
export class WindowsTree implements ProcessTree {
  includesDetached = false;
  #job = Job.create();
  readonly #insideJob: ChildProcess[] = [];
  readonly #outsideJob: ChildProcess[] = [];
  /** How the processes are being ended, and when the last was found. */
  #ending: { status: number; at: number } | undefined;

  add(options: SpawnOptions, spawn: (options: SpawnOptions) => ChildProcess): ChildProcess {
    const child = spawn(options);
    if (child.pid !== undefined) (this.#job?.add(child.pid) ? this.#insideJob : this.#outsideJob).push(child);
    return child;
  }

  /** Windows has no polite signal to send, but the console has told every process of a Ctrl-C. */
  ask(signal: NodeJS.Signals, passedOn: boolean): void {
    if (!passedOn || signal === 'SIGTERM') this.#terminate(signal);
  }

  poll(): boolean {
    if (this.#job?.isEmpty !== false) return false;
    const members = this.#members();
    if (!members) return true;
    if (!this.#ending) return members.length > 0;
    this.#job.terminate(this.#ending.status, members);
    if (members.length > 0) this.#ending.at = performance.now();
    return performance.now() - this.#ending.at < ATTACH_MS;
  }

  kill(): void {
    this.#terminate('SIGKILL');
    // This may be our last act, and the job would take the detached processes with it.
    if (this.#members()) this.#job?.detach();
  }

  release(): void {
    if (this.#job?.isEmpty === false) return this.#job.detach();
    this.#job?.close();
    this.#job = undefined;
  }

  /** Nothing stands for the whole job. */
  #members(): number[] | undefined {
    const attached = this.includesDetached ? undefined : this.#job?.listAttached();
    return attached && [...attached, ...this.#insideJob.filter(isRunning).map((child) => child.pid!)];
  }

  #terminate(signal: NodeJS.Signals): void {
    this.#ending = { status: statusOfSignal(signal), at: performance.now() };
    this.#job?.terminate(this.#ending.status, this.#members());
    for (const child of this.#outsideJob.filter(isRunning)) {
      const taskkill = `${environment().SystemRoot ?? 'C:\\Windows'}\\System32\\taskkill.exe`;
      spawnSync(taskkill, ['/pid', String(child.pid), '/t', '/f'], { stdio: 'ignore', windowsHide: true });
      child.kill();
    }
  }
}
