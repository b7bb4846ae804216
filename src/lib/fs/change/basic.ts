import { chmodSync, chownSync, renameSync, rmdirSync, unlinkSync } from 'node:fs';
import { attempt } from '../../errors/internal.js';
import { nativePath } from '../../io/index.js';
import { getMode } from '../inspect/queries.js';
import { statusOf } from '../inspect/status.js';
import { checkMode } from '../modes/bits.js';

/** Removes a file, a link or an empty folder. */
export function remove(path: string): void {
  const action = 'cannot remove';
  const call = statusOf(path, { action }).isDirectory() ? rmdirSync : unlinkSync;
  attempt(action, path, () => call(nativePath(path)));
}

/** Renames within one file system, replacing what has the new name. `movePath` also crosses to another. */
export function rename(oldPath: string, newPath: string): void {
  attempt(`cannot move '${oldPath}' to`, newPath, () => renameSync(nativePath(oldPath), nativePath(newPath)));
}

/** Sets the permission bits exactly. Follows links. */
export function chmod(path: string, mode: number): void {
  attempt('cannot change the mode of', path, () => chmodSync(nativePath(path), checkMode(mode)));
}

/** Gives `destination` the permission bits of `source`. */
export function copyMode(source: string, destination: string): void {
  chmod(destination, getMode(source));
}

/** Sets the owner and group. -1 keeps one as it is. Follows links. */
export function chown(path: string, uid: number, gid: number): void {
  attempt('cannot change the owner of', path, () => chownSync(nativePath(path), uid, gid));
}
