import { resolve } from 'node:path';
import { pause } from '../../io/index.js';
import { mergeVariables, type Variables } from '../environment.js';
import type { Program } from '../program.js';
import { startProgram } from '../start.js';
import { wholeLines } from './lines.js';
import type { Package } from './package.js';
import type { Task } from './select.js';
import type { NpmSettings } from './settings.js';
import { shellCall } from './shell.js';
import type { RunTasksOptions } from './types.js';
import { packageVariables } from './variables.js';

/** How long a script's last lines may take to come, while something that it left behind holds its pipes. */
const LAST_LINES_MS = 200;
const MOST_LAST_CHUNKS = 16;

/** Starts the scripts of one package as npm does, and keeps track of them and their output. */
export class ScriptLauncher {
  readonly #package: Package;
  readonly #settings: NpmSettings;
  readonly #options: RunTasksOptions;
  readonly #variables: Variables;
  readonly #onError: (error: unknown) => void;
  readonly #deliveries = new Set<Promise<unknown>>();
  readonly #started: { task: Task; program: Program; relayed: Promise<unknown> }[] = [];

  /** @param onError Hears when output cannot be delivered. */
  constructor(
    pkg: Package,
    settings: NpmSettings,
    options: RunTasksOptions,
    onError: (error: unknown) => void,
  ) {
    this.#package = pkg;
    this.#settings = settings;
    this.#options = options;
    this.#variables = mergeVariables(
      packageVariables(pkg, settings, resolve(options.cwd ?? '.')),
      options.env,
    );
    this.#onError = onError;
  }

  /** The task's pre script, itself and its post script, as far as they exist. */
  scriptsOf(task: Task): Task[] {
    const hook = (prefix: string): Task[] => {
      const name = prefix + task.name;
      const command = this.#settings.ignoreScripts ? undefined : this.#package.scripts.get(name);
      return command ? [{ name, command, args: [] }] : [];
    };
    return [...hook('pre'), task, ...hook('post')];
  }

  /** Starts one of a task's scripts. Many servers end when their stdin does, so a service's is an idle pipe. */
  async start(task: Task, script: Task, isService: boolean, signal: AbortSignal): Promise<Program> {
    const { onScript, onOutput, grace } = this.#options;
    const cwd = this.#package.folder;
    const env = {
      ...this.#variables,
      npm_lifecycle_event: script.name,
      npm_lifecycle_script: script.command,
    };
    const args = script.command === '' ? [] : script.args;
    const { command, verbatim } = shellCall(script.command, args, this.#settings.shell, { cwd, env });
    await onScript?.(task, script.name, [script.command, ...args].join(' '));
    const output = onOutput ? 'pipe' : 'inherit';
    const stdin = isService ? 'pipe' : 'inherit';
    const program = await startProgram(command, {
      cwd,
      env,
      verbatim,
      stdin,
      stdout: output,
      stderr: output,
      grace,
      signal,
    });
    const relays = (['stdout', 'stderr'] as const).map(async (stream) => {
      if (!onOutput) return;
      for await (const lines of wholeLines(program[stream])) {
        const delivery = Promise.resolve(onOutput(task, stream, lines));
        this.#deliveries.add(delivery);
        await delivery.finally(() => this.#deliveries.delete(delivery));
      }
    });
    this.#started.push({
      task,
      program,
      relayed: Promise.all(relays.map((relay) => relay.catch(this.#onError))),
    });
    return program;
  }

  /** Waits until what a script wrote has been delivered, so that the next one's lines come after it. */
  async awaitOutput(program: Program): Promise<void> {
    const { relayed } = this.#started.find((entry) => entry.program === program)!;
    const delivered = new AbortController();
    void relayed.then(() => delivered.abort());
    await pause(LAST_LINES_MS, delivered.signal);
    // A slow reader can hold up more than that, but no more than the pipes had room for.
    for (let round = 0; round < MOST_LAST_CHUNKS && this.#deliveries.size > 0; round++) {
      if (delivered.signal.aborted) break;
      await Promise.allSettled(this.#deliveries);
      await new Promise(setImmediate);
    }
  }

  /** Stops the chosen tasks with all that they have left behind, and delivers the rest of everyone's output. */
  async finish(isToStop: (task: Task) => boolean): Promise<void> {
    await Promise.all(
      this.#started.map(async ({ task, program, relayed }) => {
        await (isToStop(task) ? program.stop() : program.finishOutput());
        await relayed;
      }),
    );
  }
}
