import {
  chmodSync,
  chownSync,
  constants,
  copyFileSync,
  lstatSync,
  mkdirSync,
  renameSync,
  symlinkSync,
  utimesSync,
} from 'node:fs';
import { createSystemError } from '../../errors/index.js';
import { attempt, errorCodeOf } from '../../errors/internal.js';
import { asPrefix, findStatus, makeFifo, parentOf } from '../../fs/internal.js';
import { nativePath, removeTemporary, temporaryPathBeside } from '../../io/index.js';
import type { Attributes } from './attributes.js';
import type { Planned, PlannedFolder } from './plan.js';
import type { Stage } from './stage.js';

const ACTION = 'cannot write';

/**
 * Moves the staged tree into the destination: a new folder in one rename, and into an existing one file by
 * file. It never waits, so a signal that is caught comes before it or after it.
 */
export function commit({ root, attributes }: Stage, tree: PlannedFolder, directory: string): void {
  if (tree.exists) return mergeChildren(root, directory, tree, attributes);
  const parent = parentOf(directory);
  if (!findStatus(parent))
    attempt(ACTION, directory, () => mkdirSync(nativePath(parent), { recursive: true }));
  moveFolder(root, directory, tree, attributes);
}

function mergeChildren(from: string, to: string, folder: PlannedFolder, attributes: Attributes): void {
  for (const [name, node] of folder.children) {
    const [source, target] = [`${from}/${name}`, asPrefix(to) + name];
    if (node.kind === 'folder') moveFolder(source, target, node, attributes);
    else if (!tryRename(source, target, ['EXDEV']))
      attempt(ACTION, target, () => copyAcross(source, target, node, attributes));
  }
}

/** Returns false for the failures that the caller has another way round. */
function tryRename(from: string, to: string, expected: readonly string[]): boolean {
  return attempt(ACTION, to, () => {
    try {
      renameSync(nativePath(from), nativePath(to));
      return true;
    } catch (error) {
      if (expected.includes(errorCodeOf(error) ?? '')) return false;
      throw error;
    }
  });
}

/** Looks at the destination afresh, since another process may be unpacking into it too. */
function moveFolder(from: string, to: string, folder: PlannedFolder, attributes: Attributes): void {
  if (!findStatus(to) && tryRename(from, to, ['EXDEV', 'ENOTEMPTY', 'EEXIST']))
    return closeFolders(to, folder, attributes);
  const present = findStatus(to);
  if (present && !present.isDirectory())
    throw createSystemError('ENOTDIR', `${ACTION} '${to}'`, { path: to });
  const entry = present ? undefined : folder.entry;
  if (!present) attempt(ACTION, to, () => mkdirSync(nativePath(to)));
  if (entry) attempt(ACTION, to, () => attributes.openFolder(nativePath(to), entry));
  mergeChildren(from, to, folder, attributes);
  if (entry) attempt(ACTION, to, () => attributes.closeFolder(nativePath(to), entry));
}

/** From the bottom up, because a folder may end up closed to its owner. */
function closeFolders(path: string, { children, entry }: PlannedFolder, attributes: Attributes): void {
  for (const [name, node] of children)
    if (node.kind === 'folder') closeFolders(asPrefix(path) + name, node, attributes);
  if (entry) attempt(ACTION, path, () => attributes.closeFolder(nativePath(path), entry));
}

/** For a mount point inside the destination: the copy is made beside the target, and then takes its name. */
function copyAcross(from: string, to: string, node: Planned, attributes: Attributes): void {
  const temporary = temporaryPathBeside(to);
  const copy = nativePath(temporary);
  try {
    if (node.kind === 'symlink') {
      symlinkSync(nativePath(node.entry.target!), copy);
      attributes.applyToLink(copy, node.entry);
    } else if (node.kind === 'fifo') {
      makeFifo(temporary, 0o600, to);
      attributes.applyToFifo(copy, node.entry);
    } else {
      const { uid, gid, mode, mtime } = lstatSync(nativePath(from));
      copyFileSync(nativePath(from), copy, constants.COPYFILE_EXCL);
      if (lstatSync(copy).uid !== uid) chownSync(copy, uid, gid);
      chmodSync(copy, mode);
      utimesSync(copy, mtime, mtime);
    }
    renameSync(copy, nativePath(to));
  } catch (error) {
    removeTemporary(temporary);
    throw error;
  }
}
