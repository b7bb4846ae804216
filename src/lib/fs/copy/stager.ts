import { type BigIntStats, linkSync, mkdirSync, renameSync, symlinkSync } from 'node:fs';
import { IllegalArgumentError } from '../../errors/index.js';
import { attempt, throwIfAborted } from '../../errors/internal.js';
import {
  keepTemporary,
  nativePath,
  removeTemporary,
  temporaryPathBeside,
  trackTemporary,
} from '../../io/index.js';
import { BatchPool } from '../batch/pool.js';
import type { Job } from '../change/job.js';
import { identityOf, isSame, peekStatus, readLink, statusOf } from '../inspect/status.js';
import { readFolder } from '../list/folder.js';
import { loopError } from '../list/walk.js';
import { asPrefix } from '../paths.js';
import { applyAttributes, type CopyRules, initialMode } from './attributes.js';
import { copyContent, type CopyItem, type FileCopy } from './file.js';
import { copySpecialFile } from './special.js';

export interface Placement extends Pick<FileCopy, 'replaced' | 'alone'> {
  /** The path to take in the end, where the destination is a link to write through. */
  target?: string | undefined;
  /** Read a FIFO or device like a file. */
  asContent?: boolean | undefined;
}

type FolderCopy = Pick<FileCopy, 'destination' | 'status'>;

const ACTION = 'cannot write';

/**
 * Builds a copy under a temporary name beside its destination, and renames it when it is whole. So not even a
 * killed process leaves half a file under its final name, and a new tree needs one rename for all its files.
 */
export class Stager {
  /** The identities of the folders being written to, which a followed link must not lead the copy into. */
  readonly outputs = new Set<string>();
  readonly #job: Job;
  readonly #rules: CopyRules;
  readonly #pool: BatchPool<CopyItem>;
  /** The identities of the source folders that the copy is inside of. */
  readonly #entered = new Set<string>();
  /** The first copy of each file with several names: those in place, and those of the tree being built. */
  readonly #placedLinks = new Map<string, { path: string; status: BigIntStats | undefined }>();
  readonly #stagedLinks = new Map<string, CopyItem>();
  /** The folders of the tree being built, innermost first. */
  #folders: FolderCopy[] = [];

  constructor(job: Job, rules: CopyRules) {
    this.#job = job;
    this.#rules = rules;
    this.#pool = new BatchPool(job, { kind: 'copy', rules }, (item) => this.#buildItem(item));
  }

  /** Looks at a source as the rules say. */
  look(source: string): BigIntStats {
    return statusOf(source, { follow: this.#rules.followLinks, action: 'cannot copy' });
  }

  /** Copies anything to a destination that a rename can take. */
  async place(
    source: string,
    status: BigIntStats,
    destination: string,
    placement: Placement = {},
  ): Promise<void> {
    const { target = destination } = placement;
    const path = temporaryPathBeside(target);
    const file = { source, path, destination, status, ...placement };
    if (this.#job.options.dryRun) return this.#build(file);

    this.#folders = [];
    this.#stagedLinks.clear();
    trackTemporary(path);
    try {
      await this.#build(file);
      await this.#pool.drain();
      throwIfAborted(this.#job.options.signal);
      attempt(ACTION, destination, () => renameSync(nativePath(path), nativePath(target)));
    } catch (error) {
      await this.#pool.close();
      removeTemporary(path);
      throw error;
    }
    // Renaming one name of a file over another leaves both.
    (status.nlink > 1 && !status.isDirectory() ? removeTemporary : keepTemporary)(path);

    for (const [identity, item] of this.#stagedLinks) {
      const placed = item.path === path ? target : item.destination;
      this.#placedLinks.set(identity, { path: placed, status: peekStatus(placed) });
    }
    // Only now, because a read-only folder could be neither filled nor discarded.
    await this.finishFolders(this.#folders);
  }

  async finishFolders(folders: readonly FolderCopy[]): Promise<void> {
    for (const { destination, status } of folders) {
      const finish = (): void => applyAttributes(nativePath(destination), status, this.#rules);
      await this.#job.isolate(() => attempt(ACTION, destination, finish));
    }
  }

  /** Whether the copy is in the middle of reading this folder. */
  isInside(folder: BigIntStats): boolean {
    return this.#entered.has(identityOf(folder));
  }

  /** Runs the copy of a source folder's contents, unless links have led it in a circle. */
  async enter(source: string, status: BigIntStats, copyContents: () => Promise<void>): Promise<void> {
    const identity = identityOf(status);
    if (this.#entered.has(identity)) throw loopError(source);
    if (this.outputs.has(identity))
      throw new IllegalArgumentError(`cannot copy '${source}': the folder would go into itself`);
    this.#entered.add(identity);
    try {
      await copyContents();
    } finally {
      this.#entered.delete(identity);
    }
  }

  close(): Promise<void> {
    return this.#pool.close();
  }

  #buildItem(item: CopyItem): Promise<void> {
    return this.#build({ ...item, status: this.look(item.source) });
  }

  async #build(file: FileCopy & Placement): Promise<void> {
    const { source, destination, status } = file;
    if (status.isDirectory()) return this.enter(source, status, () => this.#buildFolder(file));
    await this.#job.perform({ action: 'copy', path: destination, source }, () => this.#buildFile(file));
    this.#job.advance(0, 1);
  }

  async #buildFile(file: FileCopy & Placement): Promise<void> {
    const { source, path, destination, status } = file;
    const rules = this.#rules;
    const identity = rules.hardLinks && status.nlink > 1 ? identityOf(status) : undefined;
    const twin = identity && this.#findTwin(identity);
    if (twin && linkIfPossible(twin, path)) return;

    if (status.isFile() || file.asContent) {
      await copyContent(file, rules, this.#job);
    } else {
      attempt(ACTION, destination, () => {
        if (status.isSymbolicLink())
          symlinkSync(nativePath(readLink(source)), nativePath(path), linkKind(source));
        else copySpecialFile(file, status, initialMode(status, rules));
        applyAttributes(nativePath(path), status, rules);
      });
    }
    if (identity) this.#stagedLinks.set(identity, file);
  }

  /** An earlier copy of the same file, unless another source has replaced it since. */
  #findTwin(identity: string): string | undefined {
    const placed = this.#placedLinks.get(identity);
    if (placed && isSame(placed.status, peekStatus(placed.path))) return placed.path;
    return this.#stagedLinks.get(identity)?.path;
  }

  async #buildFolder({ source, path, destination, status }: FileCopy): Promise<void> {
    const items = readFolder(source);
    await this.#job.perform({ action: 'copy', path: destination, source }, () => {
      attempt(ACTION, destination, () => mkdirSync(nativePath(path), initialMode(status, this.#rules)));
      if (this.#rules.followLinks) this.outputs.add(identityOf(statusOf(path)));
    });
    const [from, to] = [asPrefix(source), asPrefix(destination)];
    for (const { name, type } of items) {
      const item = { source: from + name, path: `${path}/${name}`, destination: to + name };
      if (type !== 'file' || this.#job.itemized) await this.#job.isolate(() => this.#buildItem(item));
      else if (this.#pool.add(item)) await this.#pool.dispatch();
    }
    await this.#pool.endFolder();
    this.#folders.push({ destination, status });
  }
}

/** Where the file system has no hard links, or too many, the content is copied again. */
function linkIfPossible(twin: string, path: string): boolean {
  try {
    linkSync(nativePath(twin), nativePath(path));
    return true;
  } catch {
    return false;
  }
}

/** Windows has two kinds of link, and the copy's target may not be there yet to tell which. */
function linkKind(source: string): 'dir' | 'file' {
  return process.platform === 'win32' && peekStatus(source, { follow: true })?.isDirectory() ? 'dir' : 'file';
}
