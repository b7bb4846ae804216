import { chmodSync, chownSync, lchownSync, rmdirSync, unlinkSync } from 'node:fs';
import { UnsupportedError } from '../../errors/index.js';
import { attempt, errorCodeOf } from '../../errors/internal.js';
import { isWindows, putInPlace, retryInUse } from '../../io/index.js';
import { getMode } from '../inspect/queries.js';
import { statusOf } from '../inspect/status.js';
import { atPath } from '../long-paths.js';
import { checkMode } from '../modes/bits.js';
import { S_IWUSR } from '../modes/constants.js';

const REMOVING = 'cannot remove';

/** Windows keeps a folder that is marked read-only, where POSIX looks only at the one above it. */
function removeFolder(path: string): void {
  try {
    atPath(path, rmdirSync);
  } catch (error) {
    if (!isWindows() || errorCodeOf(error) !== 'EPERM' || getMode(path) & S_IWUSR) throw error;
    chmodSync(path, 0o777);
    rmdirSync(path);
  }
}

/** Like {@link remove}, for a caller that has looked already. */
export function removeEntry(path: string, isFolder: boolean): void {
  const call = (): void => (isFolder ? removeFolder(path) : atPath(path, unlinkSync));
  attempt(REMOVING, path, () => retryInUse(`${REMOVING} '${path}'`, path, call));
}

/** Removes a file, a link or an empty folder. */
export function remove(path: string): void {
  removeEntry(path, statusOf(path, { action: REMOVING }).isDirectory());
}

/** Renames within one file system, replacing what has the new name. `movePath` also crosses to another. */
export function rename(oldPath: string, newPath: string): void {
  putInPlace(oldPath, newPath, { action: `cannot move '${oldPath}' to` });
}

/** Sets the permission bits exactly. Follows links. */
export function chmod(path: string, mode: number): void {
  attempt('cannot change the mode of', path, () =>
    atPath(path, (native) => chmodSync(native, checkMode(mode))),
  );
}

/** Gives `destination` the permission bits of `source`. */
export function copyMode(source: string, destination: string): void {
  chmod(destination, getMode(source));
}

/** Node would do nothing there, and report success. */
export function refuseOwnersOnWindows(path: string): void {
  if (isWindows())
    throw new UnsupportedError(
      `cannot change the owner of '${path}': Windows has no user and group numbers`,
      {
        hint: 'use icacls',
      },
    );
}

export function setOwner(path: string, uid: number, gid: number, follow: boolean): void {
  refuseOwnersOnWindows(path);
  attempt('cannot change the owner of', path, () =>
    atPath(path, (native) => (follow ? chownSync : lchownSync)(native, uid, gid)),
  );
}

/** Sets the owner and group. -1 keeps one as it is. Follows links. On Windows it is an `UnsupportedError`. */
export function chown(path: string, uid: number, gid: number): void {
  setOwner(path, uid, gid, true);
}
