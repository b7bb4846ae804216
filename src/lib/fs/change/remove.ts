import { rmdirSync, unlinkSync } from 'node:fs';
import { IsADirectoryError, NotADirectoryError, toSundryError } from '../../errors/index.js';
import { errorCodeOf } from '../../errors/internal.js';
import { nativePath } from '../../io/index.js';
import { BatchPool } from '../batch/pool.js';
import { findStatus, statusOf } from '../inspect/status.js';
import { type FolderItem, readFolder } from '../list/folder.js';
import { endsWithSeparator, trimSeparators } from '../paths.js';
import { refuseVitalFolder } from './guards.js';
import { type ChangeOptions, Job } from './job.js';

export interface RemoveOptions extends ChangeOptions {
  /** Remove a folder with all that it holds. Default: false, and a folder is an `IsADirectoryError`. */
  recursive?: boolean | undefined;
  /** Accept a path with nothing at it. Default: false. */
  force?: boolean | undefined;
}

const ACTION = 'cannot remove';

/** Removes one tree: its files first, on several threads if they are many, and then its folders. */
export class TreeRemover {
  readonly #job: Job;
  readonly #check: ((path: string) => void) | undefined;
  readonly #pool: BatchPool<{ path: string }>;
  /** Innermost first. */
  readonly #folders: string[] = [];
  readonly #unlisted = new Map<string, unknown>();

  /** @param check Throws for a file that must stay. */
  constructor(job: Job, check?: (path: string) => void) {
    this.#job = job;
    this.#check = check;
    this.#pool = new BatchPool(job, { kind: 'unlink' }, ({ path }) => this.#unlink(path));
  }

  async remove(path: string, isFolder: boolean): Promise<void> {
    if (!isFolder) return this.#unlink(path);
    const failuresBefore = this.#job.failures;
    try {
      await this.#removeFiles(path);
      await this.#pool.drain();
    } finally {
      await this.#pool.close();
    }
    for (const folder of this.#folders) {
      try {
        await this.#delete(folder, rmdirSync);
      } catch (error) {
        // That a folder is not empty is no news once a file in it has been reported.
        const explained = this.#job.failures > failuresBefore && errorCodeOf(error) === 'ENOTEMPTY';
        if (!explained || this.#unlisted.has(folder))
          await this.#job.fail(this.#unlisted.get(folder) ?? error);
      }
    }
  }

  async #removeFiles(folder: string): Promise<void> {
    let items: FolderItem[] = [];
    try {
      items = readFolder(folder);
    } catch (error) {
      // It can still go if it is empty.
      this.#unlisted.set(folder, error);
    }
    for (const { name, type } of items) {
      const path = `${folder}/${name}`;
      if (type === 'directory') await this.#removeFiles(path);
      else if (this.#job.itemized || this.#check) await this.#job.isolate(() => this.#unlink(path));
      else if (this.#pool.add({ path })) await this.#pool.dispatch();
    }
    await this.#pool.endFolder();
    this.#folders.push(folder);
  }

  async #unlink(path: string): Promise<void> {
    this.#check?.(path);
    await this.#delete(path, unlinkSync);
    this.#job.advance(0, 1);
  }

  #delete(path: string, call: (path: string | Buffer) => void): Promise<void> {
    return this.#job.perform({ action: 'remove', path }, () => {
      try {
        call(nativePath(path));
      } catch (error) {
        // Another process got there first.
        if (errorCodeOf(error) !== 'ENOENT') throw toSundryError(error, ACTION, path);
      }
    });
  }
}

/**
 * Removes a path as `rm` does. A link goes itself, also when written as `link/`, and is never followed. The
 * root, the home folder, `.`, `..` and the empty name are an `IllegalArgumentError`.
 *
 * @example
 * await removePath('dist', { recursive: true, force: true });
 */
export async function removePath(path: string, options: RemoveOptions = {}): Promise<void> {
  const trimmed = trimSeparators(path);
  refuseVitalFolder(trimmed, 'remove');
  const look = options.force ? findStatus : statusOf;
  const status = look(trimmed, { action: ACTION });
  // `file/` names nothing.
  if (!status || (endsWithSeparator(path) && !look(path, { action: ACTION }))) return;
  if (status.isDirectory() && !options.recursive)
    throw new IsADirectoryError(`${ACTION} '${path}'`, { path });
  await new TreeRemover(new Job(options)).remove(trimmed, status.isDirectory());
}

/** Removes a folder and all in it, with the guards of {@link removePath}. A link is a `NotADirectoryError`. */
export async function rmTree(root: string, options: ChangeOptions = {}): Promise<void> {
  if (!statusOf(trimSeparators(root), { action: ACTION }).isDirectory())
    throw new NotADirectoryError(`${ACTION} '${root}'`, { path: root });
  await removePath(root, { ...options, recursive: true });
}
