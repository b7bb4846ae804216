import {
  Deleter,
  errorOfTest,
  formatFileTime,
  type Found,
  Pacer,
  searchEntries,
  type SearchOptions,
  statusOfFound,
} from '../../../lib/fs/internal.js';
import type { BaseCommand } from '../../base-command.js';
import type { TypedFlag } from '../../parse/scan.js';
import { type ChangeFlags, changeOptions } from '../changes.js';
import { Failures } from '../operands.js';
import { Exec } from './exec.js';
import type { Step } from './expression.js';
import { parseFormat } from './format.js';

/** Looking at the clock or waiting for stdout once for each path would cost as much as finding it. */
const BATCH_ENTRIES = 256;

/** One run of `fs find`: it makes the steps of the actions, and takes each entry through the steps. */
export class Search {
  readonly deleter: Deleter;
  readonly #command: BaseCommand;
  readonly #flags: ChangeFlags & { null: boolean };
  readonly #failures: Failures;
  readonly #pacer: Pacer;
  readonly #programs: Exec[] = [];
  readonly #pruned = new WeakSet<Found>();
  #text = '';
  #quit = false;

  constructor(command: BaseCommand, flags: ChangeFlags & { null: boolean }) {
    [this.#command, this.#flags] = [command, flags];
    this.deleter = new Deleter(changeOptions(command, flags));
    this.#failures = new Failures(command);
    this.#pacer = new Pacer(command.signal);
  }

  /** @param inBracket Whether its result steers the selection. */
  action(flag: Pick<TypedFlag, 'name' | 'value'>, inBracket: boolean): Step {
    const step = this.#stepOf(flag, inBracket);
    return (found) => !this.#quit && step(found);
  }

  #stepOf({ name, value }: Pick<TypedFlag, 'name' | 'value'>, inBracket: boolean): Step {
    const { stdout } = this.#command;
    if (name === 'prune') return (found) => Boolean(this.#pruned.add(found));
    if (name === 'quit') return () => (this.#quit = true);
    if (name === 'delete') return (found) => this.#delete(found);
    if (name === 'exec') {
      const rules = { dryRun: this.#flags['dry-run'], asTest: inBracket, flush: () => this.#flush() };
      const program = new Exec(this.#command, String(value), rules);
      this.#programs.push(program);
      return ({ path }) => program.take(path);
    }
    const describe =
      name === 'format' ? parseFormat(String(value), (text) => stdout.name(text)) : this.#describer();
    return (found) => {
      this.#text += describe(found);
      return true;
    };
  }

  walk(root: string, options: SearchOptions, step: Step): Promise<void> {
    const enters = (folder: Found): boolean => !this.#pruned.has(folder);
    return this.visit(searchEntries(root, { ...options, enters, onError: this.#failures.add }), step);
  }

  async visit(entries: Iterator<Found, void>, step: Step): Promise<void> {
    for (let more = true; more && !this.#quit;) {
      try {
        const outcome = this.#takeBatch(entries, step);
        more = outcome !== false;
        await outcome;
      } catch (thrown) {
        await this.#flush();
        await this.#command.fail(thrown);
      }
      await this.#flush();
      await this.#failures.report();
      if (this.#pacer.due) await this.#pacer.breathe();
    }
  }

  async finish(): Promise<void> {
    for (const program of this.#programs) await program.finish();
  }

  /** Returns whether there may be more, or the promise of a step that must be waited for. */
  #takeBatch(entries: Iterator<Found, void>, step: Step): boolean | Promise<boolean> {
    for (let count = 0; count < BATCH_ENTRIES && !this.#quit; count++) {
      const found = entries.next().value;
      if (!found) return false;
      try {
        const result = step(found);
        if (typeof result !== 'boolean') return result;
      } catch (thrown) {
        const error = errorOfTest(thrown);
        if (error) this.#failures.add(error);
      }
    }
    return true;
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
    const text = this.#text;
    this.#text = '';
    if (text !== '') await this.#command.stdout.text(text);
  }
}
