import type { BigIntStats } from 'node:fs';
import { createSystemError, NotADirectoryError, SundryError } from '../../errors/index.js';
import { errorCodeOf } from '../../errors/internal.js';
import { Stager } from '../copy/stager.js';
import { findStatus, isSame, statusOf } from '../inspect/status.js';
import { readFolder } from '../list/folder.js';
import { endsWithSeparator, trimSeparators } from '../paths.js';
import { rename } from './basic.js';
import { checkTransfer, refuseVagueName, refuseVitalFolder, sameFileError, type Transfer } from './guards.js';
import { type ChangeOptions, Job } from './job.js';
import { TreeRemover } from './remove.js';

export interface MoveOptions extends ChangeOptions {
  /** Replace what is at the destination. If false, the source then stays where it is. Default: true. */
  overwrite?: boolean | undefined;
}

const ACTION = 'cannot move';

/** Where names ignore case, a file is in the way of its own new spelling. */
function changesOnlyCase({ source, status, destination, old }: Transfer): boolean {
  const oneName = status.isDirectory() || status.nlink === 1n;
  return (
    oneName &&
    isSame(status, old) &&
    source !== destination &&
    source.toLowerCase() === destination.toLowerCase()
  );
}

/** Whether another process has made or written to a file since its copy was taken. */
function outdates(original: BigIntStats, copy: BigIntStats | undefined, startMs: number): boolean {
  if (!copy) return true;
  const rewritten = original.mtimeMs >= startMs && original.mtimeNs / 1000n !== copy.mtimeNs / 1000n;
  return original.isFile() && (rewritten || original.size !== copy.size);
}

async function moveAcross({ source, status, destination }: Transfer, options: MoveOptions): Promise<void> {
  refuseVitalFolder(source, 'move');
  const { signal, onProgress, onError } = options;
  const startMs = Date.now();
  // With no `onError`, the first failure discards the copy.
  const stager = new Stager(new Job({ signal, onProgress }), {
    modes: 'exact',
    metadata: true,
    hardLinks: true,
  });
  try {
    await stager.place(source, status, destination, { alone: true });
  } finally {
    await stager.close();
  }
  const remover = new TreeRemover(new Job({ signal, onError }), (path) => {
    if (outdates(statusOf(path), findStatus(destination + path.slice(source.length)), startMs))
      throw new SundryError(`'${path}' changed during the move, and stays where it is`);
  });
  await remover.remove(source, status.isDirectory());
}

/**
 * Gives a file, link or folder the path `destination`. Across file systems it copies, with modes, owners,
 * times and hard links, and removes the source only once the whole copy stands under its name.
 *
 * @example
 * await movePath('build/app.tgz', '/mnt/releases/app.tgz');
 */
export async function movePath(
  source: string,
  destination: string,
  options: MoveOptions = {},
): Promise<void> {
  refuseVagueName(source, 'move');
  const status = statusOf(trimSeparators(source), { action: ACTION });
  if (endsWithSeparator(source) && !status.isDirectory())
    throw new NotADirectoryError(`${ACTION} '${source}'`, { path: source });
  const old = findStatus(destination);
  if (old && options.overwrite === false) return;

  const transfer = { source: trimSeparators(source), status, destination, old };
  if (!changesOnlyCase(transfer)) {
    checkTransfer(transfer, 'move');
    if (old?.isDirectory() && readFolder(destination).length > 0)
      throw createSystemError('ENOTEMPTY', `${ACTION} '${source}' to '${destination}'`, {
        path: destination,
      });
  }
  await new Job(options).perform({ action: 'move', path: destination, source }, async () => {
    try {
      rename(source, destination);
    } catch (error) {
      if (errorCodeOf(error) !== 'EXDEV') throw error;
      await moveAcross({ ...transfer, destination: trimSeparators(destination) }, options);
    }
  });
}

/**
 * Moves a folder to a path that is free. One that is taken is an `IsADirectoryError` or a
 * `NotADirectoryError`, and the folder itself an `IllegalArgumentError`.
 */
export async function moveDir(
  source: string,
  destination: string,
  options: ChangeOptions = {},
): Promise<void> {
  const details = `${ACTION} '${source}' to '${destination}'`;
  const status = statusOf(trimSeparators(source), { action: ACTION });
  if (!status.isDirectory()) throw new NotADirectoryError(`${ACTION} '${source}'`, { path: source });
  const old = findStatus(destination, { follow: true });
  if (isSame(status, old)) throw sameFileError(details);
  if (old) throw createSystemError(old.isDirectory() ? 'EISDIR' : 'ENOTDIR', details, { path: destination });
  await movePath(source, destination, options);
}
