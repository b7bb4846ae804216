import {
  Deleter,
  errorOfTest,
  formatFileTime,
  type Found,
  searchRuns,
  type SearchOptions,
  statusOfFound,
} from '../../../lib/fs/internal.js';
import { Pacer } from '../../../lib/io/index.js';
import type { BaseCommand } from '../../base-command.js';
import type { TypedFlag } from '../../parse/scan.js';
import { type ChangeFlags, changeOptions } from '../changes.js';
import { Failures } from '../operands.js';
import { Exec } from './exec.js';
import type { Step } from './expression.js';
import { parseFormat } from './format.js';

/** Looking at the clock or waiting for stdout once for each path would cost as much as finding it. */
const BATCH_ENTRIES = 256;

type SearchFlags = ChangeFlags & { null: boolean; quit: boolean; 'in-folder': boolean };

/** One run of `fs find`: it makes the steps of the actions, and takes each entry through the steps. */
export class Search {
  readonly deleter: Deleter;
  readonly #command: BaseCommand;
  readonly #flags: SearchFlags;
  readonly #failures: Failures;
  readonly #pacer: Pacer;
  readonly #programs: Exec[] = [];
  readonly #pruned = new WeakSet<Found>();
  /** Joined at each flush: adding to one string would keep every entry alive until it is written. */
  #texts: string[] = [];
  #quit = false;

  constructor(command: BaseCommand, flags: SearchFlags) {
    [this.#command, this.#flags] = [command, flags];
    this.deleter = new Deleter(changeOptions(command, flags));
    this.#failures = new Failures(command);
    this.#pacer = new Pacer(command.signal);
  }

  /** @param inBracket Whether its result steers the selection. */
  action(flag: Pick<TypedFlag, 'name' | 'value'>, inBracket: boolean): Step {
    const step = this.#stepOf(flag, inBracket);
    return this.#flags.quit ? (found) => !this.#quit && step(found) : step;
  }

  #stepOf({ name, value }: Pick<TypedFlag, 'name' | 'value'>, inBracket: boolean): Step {
    const { stdout } = this.#command;
    if (name === 'prune') return (found) => Boolean(this.#pruned.add(found));
    if (name === 'quit') return () => (this.#quit = true);
    if (name === 'delete') return (found) => this.#delete(found);
    if (name === 'exec') {
      const rules = {
        dryRun: this.#flags['dry-run'],
        inFolder: this.#flags['in-folder'],
        asTest: inBracket,
        flush: () => this.#flush(),
      };
      const program = new Exec(this.#command, String(value), rules);
      this.#programs.push(program);
      return ({ path }) => program.take(path);
    }
    const describe =
      name === 'format' ? parseFormat(String(value), (text) => stdout.name(text)) : this.#describer();
    return (found) => this.#texts.push(describe(found)) > 0;
  }

  walk(root: string, options: SearchOptions, step: Step): Promise<void> {
    const enters = (folder: Found): boolean => !this.#pruned.has(folder);
    return this.visit(searchRuns(root, { ...options, enters, onError: this.#failures.add }), step);
  }

  async visit(runs: Iterable<Found[]>, step: Step): Promise<void> {
    let count = 0;
    for (const run of runs) {
      for (let at = 0; at < run.length && !this.#quit;) {
        const end = Math.min(run.length, at + BATCH_ENTRIES - count);
        const [next, pending] = this.#take(run, at, end, step);
        [count, at] = [count + next - at, next];
        if (!pending && count < BATCH_ENTRIES) continue;
        await pending?.catch((error) => this.#fail(error));
        await this.#pause();
        count = 0;
      }
      if (this.#quit) break;
    }
    await this.#pause();
  }

  async finish(): Promise<void> {
    for (const program of this.#programs) await program.finish();
  }

  /** Steps through part of a run. It stops early at a step that must be waited for. */
  #take(
    run: readonly Found[],
    start: number,
    end: number,
    step: Step,
  ): [next: number, pending?: Promise<boolean>] {
    for (let at = start; at < end && !this.#quit; at++) {
      try {
        const result = step(run[at]!);
        if (typeof result !== 'boolean') return [at + 1, result];
      } catch (thrown) {
        this.#fail(thrown);
      }
    }
    return [end];
  }

  #fail(thrown: unknown): void {
    const error = errorOfTest(thrown);
    if (error) this.#failures.add(error);
  }

  async #pause(): Promise<void> {
    await this.#flush();
    await this.#failures.report();
    if (this.#pacer.due) await this.#pacer.breathe();
  }

  #describer(): (found: Found) => string {
    const { stdout } = this.#command;
    const end = this.#flags.null ? '\0' : '\n';
    if (!stdout.json)
      return stdout.isTerminal ? ({ path }) => stdout.name(path) + end : ({ path }) => path + end;
    return (found) => {
      const { size, mtimeNs } = statusOfFound(found);
      const record = {
        path: found.path,
        type: found.type,
        size: Number(size),
        modified: formatFileTime(mtimeNs),
      };
      return `${JSON.stringify(record)}\n`;
    };
  }

  async #delete(found: Found): Promise<boolean> {
    await this.#flush();
    try {
      await this.deleter.delete(found);
      return true;
    } catch (error) {
      await this.#command.fail(error);
      return false;
    }
  }

  async #flush(): Promise<void> {
    const text = this.#texts.join('');
    this.#texts = [];
    if (text !== '') await this.#command.stdout.text(text);
  }
}
