import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  fsync,
  linkSync,
  lstatSync,
  open,
  openSync,
  readlinkSync,
  renameSync,
  type Stats,
  statSync,
  write,
} from 'node:fs';
import { isAbsolute } from 'node:path';
import { promisify } from 'node:util';
import { createSystemError, FileExistsError, IsADirectoryError, toSundryError } from '../errors/index.js';
import { attempt, attemptAsync, errorCodeOf, throwIfAborted } from '../errors/internal.js';
import { type FileReference, refuseInputAsOutput } from './identity.js';
import { decodeName, nativePath } from './names.js';
import {
  folderPrefix,
  keepTemporary,
  removeTemporary,
  temporaryPathBeside,
  trackTemporary,
} from './temporary.js';
import type { ByteSink } from './types.js';

export interface OutputOptions {
  /** For a new file, less the umask. A file that is replaced keeps its own. Default: 0o666. */
  mode?: number | undefined;
  /** Fail with `FileExistsError` where a file would be replaced. */
  exclusive?: boolean | undefined;
  /** Files that the output must not be. */
  inputs?: readonly FileReference[] | undefined;
  signal?: AbortSignal | undefined;
}

export interface FileSink extends ByteSink {
  readonly fd: number;
}

const ACTION = 'cannot write';
const MOST_LINKS = 40;

/** Writes on the thread pool, so a caller with two buffers can fill one while the other is written. */
export function fileSink(fd: number, path: string): FileSink {
  return {
    fd,
    write: (chunk) =>
      new Promise((resolve, reject) => {
        const writeFrom = (offset: number): void => {
          if (offset === chunk.length) return resolve();
          write(fd, chunk, offset, Math.min(chunk.length - offset, 2 ** 30), null, (error, count) =>
            error ? reject(toSundryError(error, ACTION, path)) : writeFrom(offset + count),
          );
        };
        writeFrom(0);
      }),
  };
}

/** Where a chain of symlinks ends, whether or not anything is there. */
export function followLinks(path: string): string {
  let current = path;
  for (let hops = 0; hops <= MOST_LINKS; hops++) {
    if (!lstatSync(nativePath(current), { throwIfNoEntry: false })?.isSymbolicLink()) return current;
    const target = decodeName(readlinkSync(nativePath(current), 'buffer'));
    current = isAbsolute(target) ? target : folderPrefix(current) + target;
  }
  throw createSystemError('ELOOP', `${ACTION} '${path}'`, { path });
}

/** Gives a file that will replace another the old one's mode and, where the user may, its owner. */
export function inheritAccess(fd: number, old: Stats): void {
  try {
    fchownSync(fd, old.uid, old.gid);
  } catch {
    // Only root may give a file away.
  }
  fchmodSync(fd, old.mode & 0o777);
}

/** Renames without replacing. A hard link makes the test and the move one step. */
export function renameExclusive(from: string, to: string): void {
  try {
    linkSync(nativePath(from), nativePath(to));
  } catch (error) {
    if (errorCodeOf(error) === 'EEXIST' || lstatSync(nativePath(to), { throwIfNoEntry: false })) throw error;
    // FAT and some network file systems have no hard links.
    return renameSync(nativePath(from), nativePath(to));
  }
  removeTemporary(from);
}

/** /dev/stdout and its kin name a file that the shell opened, perhaps to append: it must not be replaced. */
export function namesDescriptor(path: string): boolean {
  return /^\/(dev\/(std(out|err)|fd\/\d+)|proc\/self\/fd\/\d+)$/.test(path);
}

async function writeInPlace<T>(path: string, produce: (sink: FileSink) => Promise<T>): Promise<T> {
  const flags = constants.O_WRONLY | (namesDescriptor(path) ? constants.O_APPEND : 0);
  const fd = await attemptAsync(ACTION, path, () => promisify(open)(nativePath(path), flags));
  try {
    return await produce(fileSink(fd, path));
  } finally {
    closeSync(fd);
  }
}

/**
 * Writes a file whole or not at all: `produce` fills a temporary file beside the target, which takes the
 * target's name only when `produce` has succeeded. A symlink is written through, and a device or pipe directly.
 */
export async function writeFileSafely<T>(
  path: string,
  produce: (sink: FileSink) => Promise<T>,
  { mode = 0o666, exclusive = false, inputs = [], signal }: OutputOptions = {},
): Promise<T> {
  const step = <R>(call: () => R): R => attempt(ACTION, path, call);
  if (path === '') throw createSystemError('ENOENT', `${ACTION} ''`, { path });
  const old = step(() => statSync(nativePath(path), { throwIfNoEntry: false }));
  if (old?.isDirectory() || folderPrefix(path) === path)
    throw new IsADirectoryError(`${ACTION} '${path}'`, { path });
  refuseInputAsOutput(path, inputs);
  if (old && (!old.isFile() || namesDescriptor(path))) return writeInPlace(path, produce);
  if (old && exclusive) throw new FileExistsError(`${ACTION} '${path}'`, { path });
  // A rename would replace a read-only file without a word.
  if (old) step(() => accessSync(nativePath(path), constants.W_OK));

  const target = step(() => followLinks(path));
  const temporary = temporaryPathBeside(target);
  const fd = step(() => openSync(nativePath(temporary), 'wx', old ? 0o600 : mode));
  trackTemporary(temporary);
  try {
    let result: T;
    try {
      if (old) step(() => inheritAccess(fd, old));
      result = await produce(fileSink(fd, path));
      // Without this, a power cut just after the rename could leave neither the old data nor the new.
      if (old) await attemptAsync(ACTION, path, () => promisify(fsync)(fd));
    } finally {
      step(() => closeSync(fd));
    }
    throwIfAborted(signal);
    step(() =>
      exclusive ? renameExclusive(temporary, target) : renameSync(nativePath(temporary), nativePath(target)),
    );
    keepTemporary(temporary);
    return result;
  } catch (error) {
    removeTemporary(temporary);
    throw error;
  }
}
