import { createSystemError, type SundryError, toSundryError } from '../../errors/index.js';
import { excludeMatcher } from '../glob/match.js';
import { type FileType, identityOf, peekStatus, statusOf, typeOf } from '../inspect/status.js';
import { asPrefix, sortByBytes } from '../paths.js';
import { isHidden, readFolder } from './folder.js';

export interface WalkEntry {
  /** Starts with the root as it was given. */
  path: string;
  /** From the root down, with `/` between names. */
  relativePath: string;
  name: string;
  /** Under `followLinks`, that of the link's target, so only a broken link is a `symlink`. */
  type: FileType;
  /** 1 for what the root itself holds. */
  depth: number;
}

export interface WalkOptions {
  /** Include names that start with a dot. Default: false. */
  hidden?: boolean | undefined;
  /** How many levels to go down. Default: all. */
  depth?: number | undefined;
  /** Default: false. A link back to a folder above it is then an `ELOOP` error. */
  followLinks?: boolean | undefined;
  /** Globs for what to leave out, with all below it. See {@link excludeMatcher}. */
  exclude?: readonly string[] | undefined;
  /**
   * - `path`, the default: byte order of the whole paths, so `a`, `a.txt`, `a/b`.
   * - `tree`: each folder directly before its contents, so `a`, `a/b`, `a.txt`.
   * - `bottom-up`: each folder directly after its contents, so `a.txt`, `a/b`, `a`.
   */
  order?: 'path' | 'tree' | 'bottom-up' | undefined;
  /** Hears of each folder that cannot be listed, and the walk goes on. Without it, the error is thrown. */
  onError?: ((error: SundryError) => void) | undefined;
}

interface Step {
  key: string;
  entry: WalkEntry;
  /** Whether to list the entry's contents, as opposed to yielding it. */
  enters: boolean;
  /** The identities of the folders above, when links are followed. */
  above: readonly string[];
}

export function loopError(path: string): SundryError {
  return createSystemError('ELOOP', `cannot follow '${path}'`, {
    path,
    reason: 'a loop of links leads back to a folder above it',
  });
}

/** Returns a function that lists a folder as the steps to take in it, in order. */
function stepPlanner(options: WalkOptions): (step: Step) => Step[] {
  const { hidden = false, depth: deepest = Infinity, followLinks = false, exclude, order = 'path' } = options;
  const isExcluded = exclude?.length ? excludeMatcher(exclude) : undefined;

  return ({ entry: folder, above }) => {
    if (folder.depth >= deepest) return [];
    if (followLinks) {
      const identity = identityOf(statusOf(folder.path, { follow: true }));
      if (above.includes(identity)) throw loopError(folder.path);
      above = [...above, identity];
    }
    const [prefix, relativePrefix] = [asPrefix(folder.path), asPrefix(folder.relativePath)];
    const depth = folder.depth + 1;
    const steps: Step[] = [];
    for (const { name, type } of readFolder(folder.path)) {
      if (!hidden && isHidden(name)) continue;
      const entry = { path: prefix + name, relativePath: relativePrefix + name, name, type, depth };
      const target = followLinks && type === 'symlink' && peekStatus(entry.path, { follow: true });
      if (target) entry.type = typeOf(target);
      if (isExcluded?.(entry)) continue;

      const visit = { key: name, entry, enters: false, above };
      if (entry.type !== 'directory') {
        steps.push(visit);
      } else {
        const enter = { key: order === 'tree' ? name : `${name}/`, entry, enters: true, above };
        // Steps with one key keep this order, since the sort is stable.
        steps.push(...(order === 'bottom-up' ? [enter, { ...visit, key: enter.key }] : [visit, enter]));
      }
    }
    return sortByBytes(steps, ({ key }) => key);
  };
}

/**
 * Yields everything below a folder, but not the folder itself. A folder is read only when the walk gets to
 * its contents. The root may be a link to a folder.
 *
 * @example
 * for (const { path, type } of walk('src', { exclude: ['*.map'] })) console.log(type, path);
 */
export function* walk(root = '.', options: WalkOptions = {}): Generator<WalkEntry, void> {
  const planSteps = stepPlanner(options);
  const top: WalkEntry = { path: root, relativePath: '', name: '', type: 'directory', depth: 0 };
  const pending: Step[] = [{ key: '', entry: top, enters: true, above: [] }];
  for (let step; (step = pending.pop());) {
    if (!step.enters) {
      yield step.entry;
      continue;
    }
    try {
      for (const next of planSteps(step).reverse()) pending.push(next);
    } catch (error) {
      if (!options.onError) throw error;
      options.onError(toSundryError(error));
    }
  }
}
