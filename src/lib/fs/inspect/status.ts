import { type BigIntStats, type Dirent, lstatSync, readlinkSync, realpathSync, statSync } from 'node:fs';
import { toSundryError } from '../../errors/index.js';
import { attempt, errorCodeOf } from '../../errors/internal.js';
import { decodeName, nativePath } from '../../io/index.js';

export type FileType =
  'file' | 'directory' | 'symlink' | 'fifo' | 'socket' | 'block-device' | 'character-device';

export interface LookOptions {
  /** Describe what a link leads to. Default: false. */
  follow?: boolean | undefined;
  /** How an error message starts. */
  action?: string | undefined;
}

const ACTION = 'cannot access';

export function typeOf(item: Dirent<string | Buffer> | BigIntStats): FileType {
  if (item.isFile()) return 'file';
  if (item.isDirectory()) return 'directory';
  if (item.isSymbolicLink()) return 'symlink';
  if (item.isFIFO()) return 'fifo';
  if (item.isSocket()) return 'socket';
  return item.isBlockDevice() ? 'block-device' : 'character-device';
}

/** In big integers, since inode numbers and times in nanoseconds do not fit a double. */
export function statusOf(path: string, { follow, action = ACTION }: LookOptions = {}): BigIntStats {
  return attempt(action, path, () => (follow ? statSync : lstatSync)(nativePath(path), { bigint: true }));
}

/** Like {@link statusOf}, but nothing where the path leads nowhere. */
export function findStatus(
  path: string,
  { follow, action = ACTION }: LookOptions = {},
): BigIntStats | undefined {
  try {
    return (follow ? statSync : lstatSync)(nativePath(path), { bigint: true, throwIfNoEntry: false });
  } catch (error) {
    if (['ENOTDIR', 'ELOOP', 'ENAMETOOLONG'].includes(errorCodeOf(error) ?? '')) return undefined;
    throw toSundryError(error, action, path);
  }
}

/** Like {@link findStatus}, but also nothing where the path cannot be looked at. */
export function peekStatus(path: string, options?: LookOptions): BigIntStats | undefined {
  try {
    return findStatus(path, options);
  } catch {
    return undefined;
  }
}

/** The same text for every name of one file. */
export function identityOf({ dev, ino }: BigIntStats): string {
  return `${dev}:${ino}`;
}

/** Some network shares on Windows give every file the number 0. */
export function isSame(a: BigIntStats | undefined, b: BigIntStats | undefined): boolean {
  return a !== undefined && a.dev === b?.dev && a.ino === b.ino && a.ino !== 0n;
}

/** The text of a symbolic link. */
export function readLink(path: string): string {
  return attempt('cannot read the link', path, () => decodeName(readlinkSync(nativePath(path), 'buffer')));
}

/** The absolute path of an existing file, with no link, `.` or `..` in it. */
export function realPath(path: string): string {
  return attempt(ACTION, path, () => decodeName(realpathSync.native(nativePath(path), 'buffer')));
}
