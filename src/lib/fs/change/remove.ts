import {
  createSystemError,
  IsADirectoryError,
  NotADirectoryError,
  toSundryError,
} from '../../errors/index.js';
import { errorCodeOf } from '../../errors/internal.js';
import { plainPath } from '../../io/index.js';
import { BatchPool } from '../batch/pool.js';
import { findStatus, isLinkLoop, peekStatus, statusOf, typeOf } from '../inspect/status.js';
import { type FolderItem, readFolder } from '../list/folder.js';
import { asPrefix, endsWithSeparator, parentOf, trimSeparators } from '../paths.js';
import { removeEntry } from './basic.js';
import { refuseVitalFolder } from './guards.js';
import { type Change, type ChangeOptions, Job, type JobOptions } from './job.js';
import { type OmitOptions, type Omits, omitter } from './omit.js';

export interface RemoveOptions extends ChangeOptions, OmitOptions {
  /** Remove a folder with all that it holds. Default: false, and a folder is an `IsADirectoryError`. */
  recursive?: boolean | undefined;
  /** Remove a folder that is empty, also without `recursive`. Default: false. */
  emptyFolder?: boolean | undefined;
  /** Accept a path with nothing at it. Default: false. */
  force?: boolean | undefined;
}

interface TreeRules {
  /** Throws for a file or folder that must stay. */
  check?: ((path: string) => void) | undefined;
  omits?: Omits | undefined;
}

const ACTION = 'cannot remove';

function removal(path: string, isFolder: boolean, { asCoreutils }: JobOptions): Change {
  return { action: 'remove', path: isFolder && asCoreutils ? `${path}/` : path };
}

/** Removes one tree: its files first, on several threads if they are many, and then its folders. */
export class TreeRemover {
  readonly #job: Job;
  readonly #rules: TreeRules;
  readonly #pool: BatchPool<{ path: string }>;
  /** Innermost first. */
  readonly #folders: string[] = [];
  readonly #unlisted = new Map<string, unknown>();
  #failuresBefore = 0;

  constructor(job: Job, rules: TreeRules = {}) {
    this.#job = job;
    this.#rules = rules;
    this.#pool = new BatchPool(job, { kind: 'unlink' }, ({ path }) => this.#unlink(path));
  }

  async remove(path: string, isFolder: boolean): Promise<void> {
    if (!isFolder) return this.#unlink(path);
    this.#failuresBefore = this.#job.failures;
    try {
      await this.#removeFiles(path);
      await this.#pool.drain();
    } finally {
      await this.#pool.close();
    }
    for (const folder of this.#folders) await this.#removeFolder(folder);
  }

  async #removeFolder(folder: string): Promise<void> {
    try {
      await this.#delete(folder, true);
    } catch (error) {
      // That a folder is not empty is no news once a file in it has been reported.
      const explained = this.#job.failures > this.#failuresBefore && errorCodeOf(error) === 'ENOTEMPTY';
      if (!explained || this.#unlisted.has(folder)) await this.#job.fail(this.#unlisted.get(folder) ?? error);
    }
  }

  /** Returns false if something in the folder is left out, so that it stays too. */
  async #removeFiles(folder: string): Promise<boolean> {
    let items: FolderItem[] = [];
    try {
      items = readFolder(folder);
    } catch (error) {
      // It can still go if it is empty.
      this.#unlisted.set(folder, error);
    }
    const { check, omits } = this.#rules;
    const prefix = asPrefix(folder);
    let emptied = true;
    for (const { name, type } of items) {
      const path = prefix + name;
      if (omits?.(path, type)) emptied = false;
      else if (type === 'directory') emptied = (await this.#removeFiles(path)) && emptied;
      else if (this.#job.itemized || check) await this.#job.isolate(() => this.#unlink(path));
      else if (this.#pool.add({ path })) await this.#pool.dispatch();
    }
    await this.#pool.endFolder();
    // coreutils reports a folder directly after its contents.
    if (emptied && this.#job.itemized && this.#job.options.asCoreutils) await this.#removeFolder(folder);
    else if (emptied) this.#folders.push(folder);
    return emptied;
  }

  async #unlink(path: string): Promise<void> {
    await this.#delete(path, false);
    this.#job.advance(0, 1);
  }

  #delete(path: string, isFolder: boolean): Promise<void> {
    return this.#job.perform(removal(path, isFolder, this.#job.options), () => {
      try {
        this.#rules.check?.(path);
        removeEntry(path, isFolder);
      } catch (error) {
        // Another process got there first.
        if (errorCodeOf(error) !== 'ENOENT') throw toSundryError(error, ACTION, path);
      }
    });
  }
}

/**
 * Removes a path as `rm` does. A link goes itself, also when written as `link/`, and is never followed. The
 * root, the home folder, `.`, `..` and the empty name are an `IllegalArgumentError`. What is left out stays, and
 * so do the folders that hold it.
 *
 * @example
 * await removePath('dist', { recursive: true, force: true });
 */
export async function removePath(path: string, options: RemoveOptions = {}): Promise<void> {
  const trimmed = trimSeparators(plainPath(path));
  const status = findStatus(trimmed, { action: ACTION });
  if (!status && options.force && path !== '' && !isLinkLoop(parentOf(trimmed))) return;
  refuseVitalFolder(trimmed, 'remove');
  if (!status) return void statusOf(trimmed, { action: ACTION });
  // `file/` names nothing.
  if (endsWithSeparator(path) && !peekStatus(trimmed, { follow: true })?.isDirectory()) {
    if (options.force) return;
    throw new NotADirectoryError(`${ACTION} '${path}'`, { path });
  }
  const omits = omitter(options)(trimmed);
  if (omits?.(trimmed, typeOf(status))) return;
  // coreutils names a folder as it was typed.
  const asTyped = (options as JobOptions).asCoreutils && status.isDirectory() && endsWithSeparator(path);
  const root = asTyped ? asPrefix(trimmed) : trimmed;
  if (status.isDirectory() && !options.recursive) {
    if (!options.emptyFolder) throw new IsADirectoryError(`${ACTION} '${path}'`, { path });
    if (readFolder(trimmed).length > 0) throw createSystemError('ENOTEMPTY', `${ACTION} '${path}'`, { path });
    return new Job(options).perform(removal(root, true, options), () => removeEntry(trimmed, true));
  }
  await new TreeRemover(new Job(options), { omits }).remove(root, status.isDirectory());
}

/** Removes a folder and all in it, with the guards of {@link removePath}. A link is a `NotADirectoryError`. */
export async function rmTree(root: string, options: ChangeOptions = {}): Promise<void> {
  if (!statusOf(trimSeparators(root), { action: ACTION }).isDirectory())
    throw new NotADirectoryError(`${ACTION} '${root}'`, { path: root });
  await removePath(root, { ...options, recursive: true });
}
