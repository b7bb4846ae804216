import { createSystemError, type SundryError, toSundryError } from '../../errors/index.js';
import { plainPath } from '../../io/index.js';
import { excludeMatcher } from '../glob/match.js';
import { type FileType, identityOf, isLinkLoop, peekStatus, statusOf, typeOf } from '../inspect/status.js';
import { asPrefix } from '../paths.js';
import { mapFolder } from './folder.js';

export interface WalkEntry {
  /** Starts with the root as it was given, but on Windows with `/` between names. */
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
  /** Default: false. A link to itself, or back to a folder above it, is then an `ELOOP` error and is not yielded. */
  followLinks?: boolean | undefined;
  /** Globs for what to leave out, with all below it. See {@link excludeMatcher}. */
  exclude?: readonly string[] | undefined;
  /** Says of each entry whether to leave it out, with all below it. */
  skip?: ((entry: WalkEntry) => boolean) | undefined;
  /** Says of each folder whether to go into it. It is asked after the folder was yielded, unless bottom-up. */
  enters?: ((folder: WalkEntry) => boolean) | undefined;
  /**
   * - `path`, the default: byte order of the whole paths, so `a`, `a.txt`, `a/b`.
   * - `tree`: each folder directly before its contents, so `a`, `a/b`, `a.txt`.
   * - `bottom-up`: each folder directly after its contents, so `a/b`, `a`, `a.txt`.
   */
  order?: 'path' | 'tree' | 'bottom-up' | undefined;
  /** Hears of each folder that cannot be listed, and the walk goes on. Without it, the error is thrown. */
  onError?: ((error: SundryError) => void) | undefined;
}

/** A folder that the walk is inside of. */
interface Level {
  folder: WalkEntry;
  entries: WalkEntry[];
  /** The index of the next entry. */
  next: number;
  /** The folders among the entries so far whose contents are still to come. */
  waiting: WalkEntry[];
  /** Known only when links are followed. */
  identity?: string | undefined;
}

const SLASH = 0x2f;

export function loopError(path: string): SundryError {
  return createSystemError('ELOOP', `cannot follow '${path}'`, {
    path,
    reason: 'a loop of links leads back to a folder above it',
  });
}

/** The error for an entry that cannot be followed: a link to itself, or one of the folders that the walk is in. */
function findLoop({ path, type }: WalkEntry, levels: readonly Level[]): SundryError | undefined {
  if (type === 'symlink' && isLinkLoop(path))
    return createSystemError('ELOOP', `cannot follow '${path}'`, { path });
  const status = type === 'directory' ? peekStatus(path, { follow: true }) : undefined;
  const own = status && identityOf(status);
  return own && levels.some(({ identity }) => identity === own) ? loopError(path) : undefined;
}

/** Whether a name sorts between a folder and the folder's contents, as `a.txt` does between `a` and `a/b`. */
function comesBetween(name: string, folder: string): boolean {
  return name.startsWith(folder) && name.charCodeAt(folder.length) < SLASH;
}

/** Returns a function that reads a folder, given those above it. */
function levelReader(options: WalkOptions): (folder: WalkEntry, above: readonly Level[]) => Level {
  const {
    hidden = false,
    depth: deepest = Infinity,
    followLinks = false,
    exclude,
    skip,
    enters,
    onError,
  } = options;
  const isExcluded = exclude?.length ? excludeMatcher(exclude) : undefined;
  const report = (error: SundryError): void => {
    if (!onError) throw error;
    onError(error);
  };

  const list = (folder: WalkEntry): WalkEntry[] => {
    const prefix = asPrefix(folder.path);
    const relativePrefix = folder.relativePath && `${folder.relativePath}/`;
    const depth = folder.depth + 1;
    let entries = mapFolder(folder.path, (name, type) => ({
      path: prefix + name,
      relativePath: relativePrefix + name,
      name,
      type,
      depth,
    }));
    // Most folders have no name that sorts as early as a dot.
    if (!hidden && entries[0] && entries[0].name < '/')
      entries = entries.filter(({ name }) => name[0] !== '.');
    for (const entry of followLinks ? entries : []) {
      const target = entry.type === 'symlink' && peekStatus(entry.path, { follow: true });
      if (target) entry.type = typeOf(target);
    }
    return isExcluded || skip ? entries.filter((entry) => !isExcluded?.(entry) && !skip?.(entry)) : entries;
  };

  return (folder, above) => {
    const level: Level = { folder, entries: [], next: 0, waiting: [], identity: undefined };
    if (folder.depth >= deepest || (folder.depth > 0 && enters?.(folder) === false)) return level;
    try {
      if (followLinks) level.identity = identityOf(statusOf(folder.path, { follow: true }));
      level.entries = list(folder);
    } catch (error) {
      report(toSundryError(error));
    }
    if (followLinks)
      level.entries = level.entries.filter((entry) => {
        const loop = findLoop(entry, [...above, level]);
        if (loop) report(loop);
        return !loop;
      });
    return level;
  };
}

/** The next entries of a level, up to its next folder. */
function takeRun(level: Level): WalkEntry[] {
  const { entries, next: start } = level;
  // Each of these must be placed against the contents of the folder that is waiting.
  const end = level.waiting.length > 0 ? start + 1 : entries.length;
  while (level.next < end && entries[level.next++]!.type !== 'directory');
  return start === 0 && level.next === entries.length ? entries : entries.slice(start, level.next);
}

/** The entries of {@link walk} in runs, which cost far less than resuming a generator for each. A folder ends its run. */
export function* walkRuns(root: string, options: WalkOptions): Generator<WalkEntry[], void> {
  const { order = 'path' } = options;
  const readLevel = levelReader(options);
  const levels = [
    readLevel({ path: plainPath(root), relativePath: '', name: '', type: 'directory', depth: 0 }, []),
  ];
  for (let level; (level = levels.at(-1));) {
    const entry = level.entries[level.next];
    const waiting = level.waiting.at(-1);
    if (waiting && !(entry && order === 'path' && comesBetween(entry.name, waiting.name))) {
      levels.push(readLevel(level.waiting.pop()!, levels));
    } else if (entry) {
      const run = takeRun(level);
      const isFolder = run.at(-1)!.type === 'directory';
      if (isFolder) level.waiting.push(run.at(-1)!);
      yield isFolder && order === 'bottom-up' ? run.slice(0, -1) : run;
    } else {
      levels.pop();
      if (order === 'bottom-up' && levels.length > 0) yield [level.folder];
    }
  }
}

/**
 * Yields everything below a folder, but not the folder itself. A folder is read only when the walk gets to
 * its contents. The root may be a link to a folder.
 *
 * @example
 * for (const { path, type } of walk('src', { exclude: ['*.map'] })) console.log(type, path);
 */
export function* walk(root = '.', options: WalkOptions = {}): Generator<WalkEntry, void> {
  for (const run of walkRuns(root, options)) yield* run;
}
