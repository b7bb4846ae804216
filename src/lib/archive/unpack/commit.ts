import { mkdirSync, rmdirSync } from 'node:fs';
import { createSystemError, toSundryError } from '../../errors/index.js';
import { attempt, errorCodeOf } from '../../errors/internal.js';
import { findStatus, parentOf } from '../../fs/internal.js';
import { nativePath } from '../../io/index.js';
import { Journal } from './journal.js';
import type { Stage } from './stage.js';
import { pathOf, type Place, type Planned, type PlannedFolder } from './tree.js';

const ACTION = 'cannot write';

/**
 * Moves what is staged into the destination: a new folder in one rename, and into an existing one file by file.
 * After a failure it takes every move back. It never waits, so a signal that is caught comes before it or after it.
 */
export class Commit {
  readonly #stage: Stage;
  readonly #overwrite: boolean;
  readonly #journal = new Journal();
  readonly #movedFolders: [path: string, folder: PlannedFolder][] = [];
  readonly #kept: string[] = [];

  constructor(stage: Stage, overwrite: boolean) {
    this.#stage = stage;
    this.#overwrite = overwrite;
  }

  /** Returns the paths that were passed over, because their names have been taken since they were planned. */
  run(root: PlannedFolder): string[] {
    const { directory, areas } = this.#stage;
    try {
      const twin = root.present ? '' : this.#stage.homeOf(root);
      if (!root.present) this.#makeFolders(parentOf(directory));
      this.#moveFolder(root, directory, twin);
    } catch (cause) {
      if (this.#journal.undo()) throw cause;
      const error = toSundryError(cause);
      error.message += `; some files could not be put back, and the old ones are in '${areas.keep().join("' and '")}'`;
      throw error;
    }
    for (const [path, folder] of this.#movedFolders) this.#closeFolders(path, folder);
    return this.#kept;
  }

  #makeFolders(path: string): void {
    if (findStatus(path) || parentOf(path) === path) return;
    this.#makeFolders(parentOf(path));
    if (attempt(ACTION, this.#stage.directory, () => mkdirSync(nativePath(path), { recursive: true })))
      this.#journal.onUndo(() => rmdirSync(nativePath(path)));
  }

  /** @param twin For a new folder, where the children of the nearest existing one wait. */
  #moveFolder(folder: PlannedFolder, to: string, twin: string): void {
    if (!folder.present && this.#tryMove(folder.staged!, to))
      return void this.#movedFolders.push([to, folder]);
    for (const [name, node] of folder.children) {
      const place = { folder, name };
      const near = folder.present ? (folder.staged ?? '') : twin;
      if (node.kind === 'folder') this.#moveFolder(node, this.#stage.finalPath(place), near);
      else if (node.kind !== 'alias') this.#moveFile(place, node, near);
    }
  }

  /** Looks at the destination afresh, since another process may be unpacking into it too. */
  #tryMove(from: string, to: string): boolean {
    try {
      if (!findStatus(to)) return (this.#journal.move(from, to), true);
    } catch (error) {
      if (!['ENOTEMPTY', 'EEXIST'].includes(errorCodeOf(error) ?? '')) throw error;
    }
    if (findStatus(to)?.isDirectory()) return false;
    throw createSystemError('ENOTDIR', `${ACTION} '${to}'`, { path: to });
  }

  #moveFile(place: Place, node: Planned, twin: string): void {
    const { areas, attributes } = this.#stage;
    const [from, to] = [this.#stage.stagedPath(place), this.#stage.finalPath(place)];
    const status = this.#overwrite ? findStatus(to) : undefined;
    if (status && !status.isDirectory()) {
      if (node.kind === 'file' && status.isFile())
        attempt(ACTION, to, () => attributes.inherit(from, { path: to, status }));
      return this.#journal.replace(from, to, areas.spareBeside(twin), status.isFile());
    }
    try {
      this.#journal.move(from, to, !this.#overwrite);
    } catch (error) {
      if (this.#overwrite || errorCodeOf(error) !== 'EEXIST') throw error;
      this.#kept.push(pathOf(place));
    }
  }

  /** From the bottom up, because a folder may end up closed to its owner. */
  #closeFolders(path: string, { children, entry }: PlannedFolder): void {
    for (const [name, node] of children)
      if (node.kind === 'folder') this.#closeFolders(`${path}/${name}`, node);
    if (entry) attempt(ACTION, path, () => this.#stage.attributes.closeFolder(nativePath(path), entry));
  }
}
