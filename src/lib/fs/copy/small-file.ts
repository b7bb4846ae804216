import {
  accessSync,
  closeSync,
  constants,
  fstatSync,
  fsyncSync,
  ftruncateSync,
  lstatSync,
  openSync,
  readSync,
  type Stats,
  unlinkSync,
} from 'node:fs';
import {
  nativePath,
  putInPlace,
  removeTemporary,
  takeOverAccess,
  temporaryPathBeside,
} from '../../io/index.js';
import { applyAttributes, type CopyRules, initialMode } from './attributes.js';
import { mayHaveHoles, writeChunk } from './data.js';

const SMALL_FILE_BYTES = 2 ** 20;

let buffer: Buffer | undefined;

/**
 * Copies a small regular file to a new path in one go and returns its size. For any other file it returns
 * nothing. It leaves nothing at `path` unless it succeeds, and its errors are Node's own.
 *
 * `fs.copyFile` ignores the umask and keeps set-ID bits, and makes more system calls.
 */
export function copyIfSmall(
  source: string,
  path: string,
  rules: CopyRules,
  replaced?: { path: string; status: Stats },
): number | undefined {
  buffer ??= Buffer.allocUnsafe(SMALL_FILE_BYTES);
  // Should the file have become a FIFO since it was listed, opening it must not wait for a writer.
  const input = openSync(nativePath(source), constants.O_RDONLY | constants.O_NONBLOCK);
  let status;
  let size;
  try {
    status = fstatSync(input, { bigint: true });
    if (!status.isFile() || status.size >= buffer.length || (rules.hardLinks && status.nlink > 1))
      return undefined;
    if (replaced?.status.ino === Number(status.ino)) return undefined;
    size = readSync(input, buffer, 0, buffer.length, null);
    // It is growing, or is one of the files in /proc, whose size says nothing.
    if (size !== Number(status.size)) return undefined;
  } finally {
    closeSync(input);
  }

  const output = openSync(nativePath(path), 'wx', replaced ? 0o600 : initialMode(status, rules));
  try {
    try {
      const sparse = mayHaveHoles({ size, blocks: Number(status.blocks) });
      writeChunk(output, buffer.subarray(0, size), 0, sparse);
      if (sparse) ftruncateSync(output, size);
      if (replaced) takeOverAccess({ fd: output, path }, replaced);
      applyAttributes({ fd: output, path }, source, status, rules);
      if (rules.sync) fsyncSync(output);
    } finally {
      closeSync(output);
    }
  } catch (error) {
    unlinkSync(nativePath(path));
    throw error;
  }
  return size;
}

/** Like {@link copyIfSmall}, for a final name: one that is free, or that of a regular file that may be written. */
export function placeIfSmall(source: string, destination: string, rules: CopyRules): number | undefined {
  const target = nativePath(destination);
  const replaced = lstatSync(target, { throwIfNoEntry: false });
  if (replaced && !replaced.isFile()) return undefined;
  if (replaced) accessSync(target, constants.W_OK);
  const path = temporaryPathBeside(destination);
  const size = copyIfSmall(source, path, rules, replaced && { path: destination, status: replaced });
  try {
    if (size !== undefined) putInPlace(path, destination);
  } catch (error) {
    removeTemporary(path);
    throw error;
  }
  return size;
}
