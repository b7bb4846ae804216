import { type ChildProcess, type SpawnOptions, spawnSync } from 'node:child_process';
import { statusOfSignal } from '../status.js';
import { Job } from './job.js';
import type { ProcessTree } from './types.js';

/** Holds its processes in a job object. Without one, `taskkill` finds those whose parents are still there. */
export class WindowsTree implements ProcessTree {
  #job = Job.create();
  readonly #outsideJob: ChildProcess[] = [];

  add(options: SpawnOptions, spawn: (options: SpawnOptions) => ChildProcess): ChildProcess {
    const child = spawn(options);
    if (child.pid !== undefined && !this.#job?.add(child.pid)) this.#outsideJob.push(child);
    return child;
  }

  /** Windows has no polite signal to send, but the console has told every process of a Ctrl-C. */
  ask(signal: NodeJS.Signals, passedOn: boolean): void {
    if (!passedOn || signal === 'SIGTERM') this.#terminate(signal);
  }

  poll(): boolean {
    return this.#job?.isEmpty === false;
  }

  kill(): void {
    this.#terminate('SIGKILL');
  }

  release(): void {
    if (this.poll()) return this.#job?.detach();
    this.#job?.close();
    this.#job = undefined;
  }

  #terminate(signal: NodeJS.Signals): void {
    this.#job?.terminate(statusOfSignal(signal));
    for (const child of this.#outsideJob) {
      if (child.exitCode !== null || child.signalCode !== null) continue;
      const taskkill = `${process.env.SystemRoot ?? 'C:\\Windows'}\\System32\\taskkill.exe`;
      spawnSync(taskkill, ['/pid', String(child.pid), '/t', '/f'], { stdio: 'ignore', windowsHide: true });
      child.kill();
    }
  }
}
