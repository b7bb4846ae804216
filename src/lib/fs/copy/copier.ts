import { accessSync, constants, statSync } from 'node:fs';
import { isAbsolute, relative } from 'node:path';
import {
  FileExistsError,
  FileNotFoundError,
  IllegalArgumentError,
  IsADirectoryError,
} from '../../errors/index.js';
import { attempt, errorCodeOf } from '../../errors/internal.js';
import {
  followLinks,
  namesDescriptor,
  nativePath,
  openFile,
  pump,
  withSlashes,
  writeFileSafely,
} from '../../io/index.js';
import { BatchPool } from '../batch/pool.js';
import { checkTransfer, refuseNesting, sameFileError, type Transfer } from '../change/guards.js';
import { type ChangeOptions, Job } from '../change/job.js';
import { FolderMaker } from '../change/mkdir.js';
import { findStatus, identityOf, isSame, peekStatus } from '../inspect/status.js';
import { readFolder } from '../list/folder.js';
import { asPrefix, parentOf, trimSeparators } from '../paths.js';
import type { CopyRules } from './attributes.js';
import { Stager } from './stager.js';

export interface CopyPathOptions extends ChangeOptions {
  /** Copy folders, into those that exist too. Default: false, and a folder is an `IsADirectoryError`. */
  recursive?: boolean | undefined;
  /** Keep exact modes, times and, where the user may, owners. Default: false. */
  metadata?: boolean | undefined;
  /** Keep hard links among the copied files. Default: false. */
  hardLinks?: boolean | undefined;
  /** Copy what links lead to. Default: false, and links are copied as links. */
  followLinks?: boolean | undefined;
  /** Replace the files that exist. If false, they are passed over. Default: true. */
  overwrite?: boolean | undefined;
  /** Replace a read-only file too. Default: false. */
  force?: boolean | undefined;
}

const ACTION = 'cannot write';

/** Copies by the rules of `cp`, deciding what becomes of the destinations that exist. Close it at the end. */
export class Copier {
  readonly #options: CopyPathOptions;
  readonly #job: Job;
  readonly #stager: Stager;
  readonly #folders: FolderMaker;
  /** For the files that go into folders that exist. */
  readonly #pool: BatchPool<{ source: string; path: string }>;
  /** Those folders, where they are to get their sources' attributes once all is in them. */
  #merged: Transfer[] = [];

  constructor(options: CopyPathOptions, modes: CopyRules['modes'] = options.metadata ? 'exact' : 'masked') {
    const { metadata, hardLinks, followLinks } = options;
    this.#options = options;
    this.#job = new Job(options);
    this.#folders = new FolderMaker(this.#job);
    const rules = { modes, metadata, hardLinks, followLinks };
    this.#stager = new Stager(this.#job, rules);
    this.#pool = new BatchPool(this.#job, { kind: 'place', rules }, ({ source, path }) =>
      this.#copy(source, path, false),
    );
  }

  async copy(source: string, destination: string): Promise<void> {
    this.#stager.outputs.clear();
    this.#merged = [];
    try {
      await this.#copy(source, destination, true);
      await this.#pool.drain();
    } catch (error) {
      await this.#pool.close();
      throw error;
    }
    await this.#stager.finishFolders(this.#merged);
  }

  /**
   * Copies `base/a/b` to `folder/a/b`, making the folders on the way. Unless the copy is recursive, a source
   * that is a folder is only made, so that a glob can pick the files for it.
   */
  async copyBelow(base: string, source: string, folder: string): Promise<void> {
    const way = withSlashes(relative(base, source));
    if (/^\.\.(\/|$)/.test(way) || isAbsolute(way))
      throw new IllegalArgumentError(`cannot copy '${source}': it is not below '${base}'`);
    if (folder === '') throw new FileNotFoundError(`cannot copy '${source}' to ''`, { path: folder });
    const destination = asPrefix(folder) + way;
    const status = this.#stager.look(source);
    const onlyMade = status.isDirectory() && !this.#options.recursive;
    if (status.isDirectory() && !onlyMade) refuseNesting({ source, status, destination }, 'copy');
    const parent = onlyMade ? destination : parentOf(destination);
    await this.#folders.make(parent, true);
    if (onlyMade) return;
    if (peekStatus(parent)) await this.copy(source, destination);
    // Only a dry run has no folder to check the copy against.
    else await this.#stager.place(source, status, destination);
  }

  async close(): Promise<void> {
    await Promise.all([this.#pool.close(), this.#stager.close()]);
  }

  async #copy(source: string, destination: string, alone: boolean): Promise<void> {
    const status = this.#stager.look(source);
    if (status.isDirectory() && !this.#options.recursive)
      throw new IsADirectoryError(`cannot copy '${source}'`, { path: source });
    const old = findStatus(destination, { action: ACTION });
    if (old && !status.isDirectory() && this.#options.overwrite === false) return;
    const transfer = { source, status, destination, old };
    checkTransfer(transfer, 'copy');

    if (status.isDirectory()) return old ? this.#merge(transfer) : this.#copyNewFolder(transfer);
    const asContent = status.isFile() || !(status.isSymbolicLink() || this.#options.recursive);
    return asContent ? this.#copyContent(transfer, alone) : this.#stager.place(source, status, destination);
  }

  async #copyNewFolder(transfer: Transfer): Promise<void> {
    const { source, status, destination } = transfer;
    try {
      await this.#stager.place(source, status, trimSeparators(destination));
    } catch (error) {
      // Two jobs that fill one tree side by side may both find a folder missing.
      const old = errorCodeOf(error) === 'ENOTEMPTY' && findStatus(destination);
      if (!old) throw error;
      await this.#merge({ ...transfer, old });
    }
  }

  async #merge(transfer: Transfer): Promise<void> {
    const { source, status, destination, old } = transfer;
    if (this.#stager.isInside(old!))
      throw new IllegalArgumentError(
        `cannot copy '${source}' to '${destination}': that would overwrite the source`,
      );
    const batched = !this.#job.itemized && this.#options.overwrite !== false;
    await this.#stager.enter(source, status, async () => {
      if (this.#options.followLinks) this.#stager.outputs.add(identityOf(old!));
      for (const { name, type } of readFolder(source)) {
        const item = { source: asPrefix(source) + name, path: asPrefix(destination) + name };
        if (type !== 'file' || !batched)
          await this.#job.isolate(() => this.#copy(item.source, item.path, false));
        else if (this.#pool.add(item)) await this.#pool.dispatch();
      }
    });
    await this.#pool.endFolder();
    if (this.#options.metadata && !this.#options.dryRun) this.#merged.push(transfer);
  }

  /** Like any output, it goes through a link, straight into a device or pipe, and keeps an old file's mode. */
  async #copyContent({ source, status, destination, old }: Transfer, alone: boolean): Promise<void> {
    const step = <T>(call: () => T): T => attempt(ACTION, destination, call);
    const replaced = old && step(() => statSync(nativePath(destination), { throwIfNoEntry: false }));
    if (old?.isSymbolicLink() && isSame(status, peekStatus(destination, { follow: true })))
      throw sameFileError(`cannot copy '${source}' to '${destination}'`);
    if (replaced && (!replaced.isFile() || namesDescriptor(destination)))
      return this.#pour(source, destination, alone);
    if (replaced && !this.#options.force) step(() => accessSync(nativePath(destination), constants.W_OK));
    const target = old?.isSymbolicLink() ? step(() => followLinks(destination)) : destination;
    await this.#stager.place(source, status, destination, { target, replaced, alone, asContent: true });
  }

  async #pour(source: string, destination: string, alone: boolean): Promise<void> {
    // Nobody asked for this one by name, and a FIFO with no reader would hold the copy up for ever.
    if (!alone && peekStatus(destination, { follow: true })?.isFIFO())
      throw new FileExistsError(`${ACTION} '${destination}'`, {
        path: destination,
        reason: 'a FIFO is in the way',
      });
    const { signal } = this.#options;
    await this.#job.perform({ action: 'copy', path: destination, source }, () =>
      writeFileSafely(destination, async (sink) => pump((await openFile(source)).chunks({ signal }), sink), {
        signal,
      }),
    );
  }
}
