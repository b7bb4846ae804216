import {
  FileExistsError,
  IsADirectoryError,
  NotADirectoryError,
  type SundryError,
} from '../../lib/errors/index.js';
import { asPrefix, lastName, Pacer, peekStatus } from '../../lib/fs/internal.js';
import type { BaseCommand } from '../base-command.js';
import { UsageError } from '../errors.js';
import { expandGlobs, type ExpandOptions } from '../globs.js';

/** Holds the failures of a synchronous search until the command can report them. */
export class Failures {
  readonly #command: BaseCommand;
  readonly #errors: SundryError[] = [];

  constructor(command: BaseCommand) {
    this.#command = command;
  }

  readonly add = (error: SundryError): void => void this.#errors.push(error);

  async report(): Promise<void> {
    for (const error of this.#errors.splice(0)) await this.#command.fail(error);
  }
}

/** Expands globs, reporting the folders that cannot be searched and going on. */
export async function expandOperands(
  command: BaseCommand,
  operands: readonly string[],
  options?: ExpandOptions,
): Promise<string[]> {
  const failures = new Failures(command);
  const paths = await expandGlobs(operands, { ...options, signal: command.signal, onError: failures.add });
  await failures.report();
  return paths;
}

/** Runs `work` on each path, going on after a failure and hearing signals in a long list. */
export function forEachPath(
  command: BaseCommand,
  paths: readonly string[],
  work: (path: string) => Promise<unknown>,
): Promise<void> {
  const pacer = new Pacer(command.signal);
  return command.forEachInput(paths, async (path) => {
    if (pacer.due) await pacer.breathe();
    await work(path);
  });
}

export interface TargetRules {
  /** The destination is the new path itself, even if it is a folder. */
  exact: boolean;
  /** Whether a link to a folder counts as one. Default: true. */
  follow?: boolean;
  /** Whether `work` replaces what exists. Default: true. */
  overwrite?: boolean;
}

/**
 * Runs `work` on each source with the path that it is to get: inside `destination` if that is a folder, and
 * otherwise `destination` itself. Of two files with one name, the second does not replace the first.
 */
export async function forEachTarget(
  command: BaseCommand,
  sources: readonly string[],
  destination: string,
  { exact, follow = true, overwrite = true }: TargetRules,
  work: (source: string, target: string) => Promise<void>,
): Promise<void> {
  if (exact && sources.length > 1) throw new UsageError('--no-target-directory takes only one source');
  if (exact || !peekStatus(destination, { follow })?.isDirectory()) {
    if (sources.length <= 1) return forEachPath(command, sources, (source) => work(source, destination));
    throw new NotADirectoryError(`cannot put ${sources.length} sources into '${destination}'`, {
      path: destination,
      hint: 'make the folder first',
    });
  }
  const taken = new Map<string, string>();
  await forEachPath(command, [...new Set(sources)], async (source) => {
    // `folder/.` stands for the folder's contents.
    const target = asPrefix(destination) + lastName(source).replace(/^\.\.?$/, '');
    if (overwrite && taken.has(target) && !peekStatus(source)?.isDirectory())
      throw new FileExistsError(`cannot put '${source}' at '${target}'`, {
        path: target,
        reason: `'${taken.get(target)}' has just gone there`,
      });
    await work(source, target);
    taken.set(target, source);
  });
}

/** Tells the user of `-r` when the operand itself is a folder. */
export function suggestRecursion(error: unknown, operand: string): never {
  if (!(error instanceof IsADirectoryError) || error.path !== operand) throw error;
  throw new IsADirectoryError(error.details, { path: operand, hint: 'add -r for a folder and all in it' });
}
