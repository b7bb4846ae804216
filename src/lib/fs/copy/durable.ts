import { closeSync, fsync, openSync } from 'node:fs';
import { promisify } from 'node:util';
import { createSystemError, toSundryError } from '../../errors/index.js';
import { errorCodeOf } from '../../errors/internal.js';
import { findSystemCall, isWindows, nativePath, type SystemCall } from '../../io/index.js';

const ACTION = 'cannot write';

function findSyncfs(): SystemCall | undefined {
  return findSystemCall('int syncfs(int)');
}

/** Whether {@link syncFileSystem} works here. For a tree it is far quicker than syncing each file. */
export function canSyncFileSystem(): boolean {
  return findSyncfs() !== undefined;
}

/** Writes out all that is waiting on the file system of a folder. */
export function syncFileSystem(folder: string, name: string): void {
  const fd = openSync(nativePath(folder), 'r');
  const result = findSyncfs()!(fd);
  closeSync(fd);
  if (result < 0) throw createSystemError(-result, `${ACTION} '${name}'`, { path: name });
}

/** Writes out the names in a folder, where the system has a way to and the folder may be read. */
export async function syncFolder(folder: string): Promise<void> {
  if (isWindows()) return;
  let fd: number | undefined;
  try {
    await promisify(fsync)((fd = openSync(nativePath(folder), 'r')));
  } catch (error) {
    if (!['EACCES', 'EINVAL', 'ENOTSUP', 'EBADF'].includes(errorCodeOf(error) ?? ''))
      throw toSundryError(error, ACTION, folder);
  } finally {
    if (fd !== undefined) closeSync(fd);
  }
}
