import { closeSync, constants, fstatSync, lstatSync, openSync } from 'node:fs';
import { errorCodeOf } from '../../errors/internal.js';
import { findSystemCall, isWindows, nativePath } from '../../io/index.js';

/** libuv's `UV_FS_O_EXLOCK`, which Node passes on but does not name: Windows then shares the file with nobody. */
const SHARE_NOTHING = 0x10000000;
/** `LOCK_EX | LOCK_NB`. */
const EXCLUSIVE_AT_ONCE = 6;
const MAX_TRIES = 3;

export interface LockedFile {
  fd: number;
  /** False where the system offers no lock, so that others may have the file too. */
  locked: boolean;
}

/** Whether we got the lock, or nothing if there is none to be had. It lasts until `fd` is closed. */
function tryToLock(fd: number): boolean | undefined {
  const result = findSystemCall('int flock(int, int)')?.(fd, EXCLUSIVE_AT_ONCE);
  if (result !== undefined) {
    const { EWOULDBLOCK } = process.getBuiltinModule('node:os').constants.errno;
    return result === 0 ? true : result === -EWOULDBLOCK ? false : undefined;
  }
  // Without koffi, the program of util-linux or BusyBox locks the descriptor that it shares with us.
  const { status, stderr } = process
    .getBuiltinModule('node:child_process')
    .spawnSync('flock', ['-n', '0'], { stdio: [fd, 'ignore', 'pipe'] });
  return status === 0 ? true : status === 1 && stderr.length === 0 ? false : undefined;
}

/**
 * Opens or makes a private file, and locks it. The system frees the lock when its holder ends, however that happens
 * and in whatever container, which no process id can show. Returns nothing if another holds it or it is no file.
 */
export function openLocked(path: string): LockedFile | undefined {
  const look = (): ReturnType<typeof lstatSync> => lstatSync(nativePath(path), { throwIfNoEntry: false });
  const flags = constants.O_RDWR | constants.O_CREAT | (isWindows() ? SHARE_NOTHING : constants.O_NOFOLLOW);
  try {
    for (let tries = 0; tries < MAX_TRIES && look()?.isFile() !== false; tries++) {
      const fd = openSync(nativePath(path), flags, 0o600);
      if (isWindows()) return { fd, locked: true };
      const locked = tryToLock(fd);
      // Its last holder may have removed it between our opening and our locking.
      if (locked !== false && fstatSync(fd).ino === look()?.ino) return { fd, locked: locked === true };
      closeSync(fd);
      if (locked === false) break;
    }
  } catch (error) {
    // The name is too long, or the file is another user's or in use.
    if (errorCodeOf(error) === undefined) throw error;
  }
  return undefined;
}
