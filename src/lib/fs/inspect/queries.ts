import { type BigIntStats, fstatSync } from 'node:fs';
import { attempt } from '../../errors/internal.js';
import { modeOf } from '../modes/bits.js';
import { findStatus, isSame, statusOf } from './status.js';

function follow(path: string): BigIntStats {
  return statusOf(path, { follow: true });
}

/** Whether the path leads to anything: false for a broken link, and an error where it may not be looked at. */
export function exists(path: string): boolean {
  return findStatus(path, { follow: true }) !== undefined;
}

/** Follows links. A path that leads nowhere is a `FileNotFoundError`. */
export function isDir(path: string): boolean {
  return follow(path).isDirectory();
}

/** Whether it is a regular file. Follows links. A path that leads nowhere is a `FileNotFoundError`. */
export function isFile(path: string): boolean {
  return follow(path).isFile();
}

/** True for a broken link too. A path with nothing at it is a `FileNotFoundError`. */
export function isSymlink(path: string): boolean {
  return statusOf(path).isSymbolicLink();
}

/** Whether two paths or open descriptors lead to one file, through whatever links. */
export function sameFile(first: string | number, second: string | number): boolean {
  const [a, b] = [first, second].map((file) =>
    typeof file === 'string'
      ? follow(file)
      : attempt(`cannot access descriptor ${file}`, undefined, () => fstatSync(file, { bigint: true })),
  );
  return isSame(a, b);
}

/** In bytes. Follows links. */
export function getFileSize(path: string): number {
  return Number(follow(path).size);
}

/** The permission bits, up to 0o7777. Follows links. */
export function getMode(path: string): number {
  return modeOf(follow(path));
}

/** The owner's number. Follows links. */
export function getUid(path: string): number {
  return Number(follow(path).uid);
}

/** The group's number. Follows links. */
export function getGid(path: string): number {
  return Number(follow(path).gid);
}
