import { NotADirectoryError } from '../../errors/index.js';
import { isDir } from '../inspect/queries.js';
import { peekStatus } from '../inspect/status.js';
import { walk, type WalkOptions } from './walk.js';

export interface ListDirOptions extends Pick<WalkOptions, 'hidden'> {
  /** Include folders. Default: true. */
  dirs?: boolean | undefined;
  /** Include what is neither a folder nor a link. Default: true. */
  files?: boolean | undefined;
  /** Include symbolic links, whatever they lead to. Default: true. */
  listLinks?: boolean | undefined;
}

export interface FindFilesOptions extends Pick<WalkOptions, 'hidden' | 'onError'> {
  /** Look in the folders below too. Default: false. */
  recursive?: boolean | undefined;
}

export interface WalkDirsOptions extends Pick<WalkOptions, 'hidden' | 'depth' | 'followLinks' | 'onError'> {
  /** Yield a folder before those in it, as opposed to after. Default: true. */
  topDown?: boolean | undefined;
  /** Promise sorted order. Without it the order is unspecified. Default: false. */
  sort?: boolean | undefined;
}

/** Yields the names in one folder, in byte order. */
export function* listDir(
  path = '.',
  { hidden, dirs = true, files = true, listLinks = true }: ListDirOptions = {},
): Generator<string, void> {
  for (const { name, type } of walk(path, { hidden, depth: 1 }))
    if (type === 'symlink' ? listLinks : type === 'directory' ? dirs : files) yield name;
}

/** Yields the regular files in a folder and the links to such, as paths relative to it, in byte order. */
export function* findFiles(
  folder = '.',
  { recursive = false, hidden, onError }: FindFilesOptions = {},
): Generator<string, void> {
  for (const { path, relativePath, type } of walk(folder, {
    hidden,
    onError,
    depth: recursive ? Infinity : 1,
  }))
    if (type === 'file' || (type === 'symlink' && peekStatus(path, { follow: true })?.isFile()))
      yield relativePath;
}

/**
 * Yields a folder, as `.`, and the folders below it, as paths relative to it.
 *
 * @example
 * [...walkDirs('src', { topDown: false })]; // ['lib/fs', 'lib', '.']
 */
export function* walkDirs(
  folder = '.',
  { topDown = true, depth, hidden, followLinks, onError }: WalkDirsOptions = {},
): Generator<string, void> {
  if (!isDir(folder)) throw new NotADirectoryError(`cannot list '${folder}'`, { path: folder });
  if (topDown) yield '.';
  for (const { relativePath, type } of walk(folder, {
    depth,
    hidden,
    followLinks,
    onError,
    order: topDown ? 'tree' : 'bottom-up',
  }))
    if (type === 'directory') yield relativePath;
  if (!topDown) yield '.';
}
