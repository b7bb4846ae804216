import { createSystemError } from '../../errors/index.js';
import { errorCodeOf } from '../../errors/internal.js';
import { plainPath } from '../../io/index.js';
import { removeEntry } from '../change/basic.js';
import { refuseVagueName, refuseVitalFolder } from '../change/guards.js';
import { type ChangeOptions, Job } from '../change/job.js';
import { refuseLink } from '../glob/search.js';
import { peekStatus, realPath } from '../inspect/status.js';
import { trimSeparators } from '../paths.js';
import { type Found, isEmptyFolder } from './filters.js';

/** What a search may remove: only files of certain names or empty ones, those that pass other tests, or all. */
export type Reach = 'named' | 'tested' | 'all';

/** Removes what a bottom-up search finds: files, links, and folders that are empty by then. */
export class Deleter {
  /** In a dry run, the paths that would be gone. */
  readonly gone = new Set<string>();
  readonly #job: Job;

  constructor(options: ChangeOptions) {
    this.#job = new Job(options);
  }

  /** Applies the guards of `rm` to the folder of a search that could empty it. */
  guard(root: string, reach: Reach, followed: boolean): void {
    const verb = 'remove everything in';
    if (root === '') refuseVagueName(root, verb);
    if (reach === 'named') return;
    const path = trimSeparators(plainPath(root));
    if (followed && reach === 'all') refuseLink(path);
    if (peekStatus(path, { follow: followed })?.isDirectory()) refuseVitalFolder(realPath(path), verb);
  }

  async delete({ path, type, depth }: Found): Promise<void> {
    // As for `find`, the working folder is the one root that stays without a word.
    if (depth === 0 && /^\.\/*$/.test(path)) return;
    const isFolder = type === 'directory';
    if (isFolder || type === 'symlink') refuseVitalFolder(trimSeparators(path), 'remove');
    if (isFolder && !isEmptyFolder(path, this.gone))
      throw createSystemError('ENOTEMPTY', `cannot remove '${path}'`, {
        path,
        hint: "only what is found is removed; 'sundry fs rm -r' removes a folder with all in it",
      });
    await this.#job.perform({ action: 'remove', path }, () => {
      try {
        removeEntry(path, isFolder);
      } catch (error) {
        if (errorCodeOf(error) !== 'ENOENT') throw error;
      }
    });
    if (this.#job.options.dryRun) this.gone.add(path);
  }
}
