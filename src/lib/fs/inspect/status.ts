import { type BigIntStats, type Dirent, lstatSync, readlinkSync, realpathSync, statSync } from 'node:fs';
import { toSundryError } from '../../errors/index.js';
import { attempt, errorCodeOf } from '../../errors/internal.js';
import { decodeName, isWindows, nativePath, withSlashes } from '../../io/index.js';
import { lastName, parentOf } from '../paths.js';

export const FILE_TYPES = [
  'file',
  'directory',
  'symlink',
  'fifo',
  'socket',
  'block-device',
  'character-device',
] as const;
export type FileType = (typeof FILE_TYPES)[number];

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

/** Some network shares give every file the number 0. Each then gets one from its real path, so that the guards hold. */
function withInode(path: string, status: BigIntStats): BigIntStats {
  if (status.ino !== 0n || !(status.isFile() || status.isDirectory() || status.isSymbolicLink()))
    return status;
  const real = status.isSymbolicLink() ? `${realPath(parentOf(path))}/${lastName(path)}` : realPath(path);
  const hash = process.getBuiltinModule('node:crypto').createHash('sha256');
  status.ino = hash
    .update(isWindows() ? real.toUpperCase() : real)
    .digest()
    .readBigUInt64BE();
  return status;
}

/** In big integers, since inode numbers and times in nanoseconds do not fit a double. */
export function statusOf(path: string, { follow, action = ACTION }: LookOptions = {}): BigIntStats {
  return attempt(action, path, () =>
    withInode(path, (follow ? statSync : lstatSync)(nativePath(path), { bigint: true })),
  );
}

/** Like {@link statusOf}, but nothing where the path leads nowhere. */
export function findStatus(
  path: string,
  { follow, action = ACTION }: LookOptions = {},
): BigIntStats | undefined {
  try {
    const status = (follow ? statSync : lstatSync)(nativePath(path), { bigint: true, throwIfNoEntry: false });
    return status && withInode(path, status);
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

export function isSame(a: BigIntStats | undefined, b: BigIntStats | undefined): boolean {
  return a !== undefined && a.dev === b?.dev && a.ino === b.ino && a.ino !== 0n;
}

/** Compares in microseconds, since a copy keeps no more of a time. */
export function isUpToDate(destination: BigIntStats | undefined, source: BigIntStats): boolean {
  return destination !== undefined && destination.mtimeNs / 1000n >= source.mtimeNs / 1000n;
}

/** The text of a symbolic link. */
export function readLink(path: string): string {
  return attempt('cannot read the link', path, () =>
    withSlashes(decodeName(readlinkSync(nativePath(path), 'buffer'))),
  );
}

/** The absolute path of an existing file, with no link, `.` or `..` in it. */
export function realPath(path: string): string {
  return attempt(ACTION, path, () =>
    withSlashes(decodeName(realpathSync.native(nativePath(path), 'buffer'))),
  );
}
