import { IllegalArgumentError, NotADirectoryError } from '../../errors/index.js';
import { attempt } from '../../errors/internal.js';
import { findStatus, Pacer, peekStatus, trimSeparators } from '../../fs/internal.js';
import { breathe, followLinks } from '../../io/index.js';
import { emitWarning, RefusedEntryError } from '../errors.js';
import { labelOf, readMembers } from '../read/open.js';
import type { ArchiveSource, ArchiveTaskOptions, ArchiveTotals } from '../types.js';
import { Budget, checkCount } from './budget.js';
import { commit } from './commit.js';
import { placeMember } from './place.js';
import { Plan } from './plan.js';
import { Stage } from './stage.js';

export interface UnpackOptions extends ArchiveTaskOptions {
  /** How many leading names to drop from each path. A leading `./` counts as one. Default: 0. */
  strip?: number | undefined;
  /** Keep modes exactly, set-id bits included, and for root the numeric owners too. */
  preserve?: boolean | undefined;
  /** Refuse symlinks that may lead outside the folder. No link is ever written through, with or without it. */
  safeLinks?: boolean | undefined;
  /** The most bytes that the files may come to. Default: 64 GiB. */
  maxSize?: number | undefined;
  /** Default: 1,000,000. */
  maxEntries?: number | undefined;
  /**
   * Hears of each entry that is refused, and the rest is unpacked. A promise is awaited. Without it, the first
   * refusal is thrown and nothing is unpacked.
   */
  onRefused?: ((error: RefusedEntryError) => unknown) | undefined;
}

/**
 * Unpacks a tar, tar.gz, tar.xz or zip archive into a folder, which is created if it is missing. Nothing is
 * written outside it, and nothing in it changes until the whole archive has been read and found sound.
 * `onEntry` gets paths from that folder down.
 *
 * @example
 * const { entries } = await unpack('tool-1.2.tgz', 'vendor/tool', { strip: 1 });
 */
export async function unpack(
  archive: ArchiveSource,
  directory: string,
  options: UnpackOptions = {},
): Promise<ArchiveTotals> {
  const { signal, onProgress, onEntry, onRefused, onWarning = emitWarning, safeLinks = false } = options;
  const strip = checkCount(options.strip ?? 0, 'strip');
  const label = labelOf(archive);
  const budget = new Budget(label, options.maxSize, options.maxEntries);
  const { path: destination, exists } = findDestination(directory);
  const source = typeof archive === 'string' ? peekStatus(archive, { follow: true }) : undefined;
  const totals: ArchiveTotals = { entries: 0, bytes: 0 };
  const members = readMembers(archive, {
    label,
    signal,
    onRead: (bytes, totalBytes) => onProgress?.({ bytes, totalBytes, files: totals.entries }),
    onForecast: (entries, bytes) => budget.check(entries, bytes),
  });

  const stage = options.dryRun ? undefined : new Stage(destination, options.preserve ?? false);
  try {
    const plan = new Plan(destination, exists, source, (path, entry) => {
      budget.spendOnFolder();
      stage?.makeFolder(path, entry);
    });
    const site = { plan, stage, strip, safeLinks };
    const pacer = new Pacer(signal);
    for await (const member of members) {
      const { entry } = member;
      if (pacer.due) await pacer.breathe();
      budget.spendOnEntry(entry);
      let path: string;
      try {
        path = await placeMember(member, site);
      } catch (error) {
        if (!onRefused || !(error instanceof RefusedEntryError)) throw error;
        await onRefused(error);
        continue;
      }
      if (path !== '') {
        totals.entries++;
        totals.bytes += entry.size;
        if (onEntry) await onEntry({ ...entry, path: entry.type === 'directory' ? `${path}/` : path });
      } else if (entry.type !== 'directory') {
        await onWarning(`left out '${entry.path}': nothing remains of its path after stripping`);
      }
    }
    await breathe(signal);
    if (stage) commit(stage, plan.root, destination);
    return totals;
  } finally {
    stage?.discard();
  }
}

/** The folder itself may be a link, since the caller chose it. */
function findDestination(directory: string): { path: string; exists: boolean } {
  if (directory === '') throw new IllegalArgumentError('the name of the folder to unpack into is empty');
  const action = 'cannot unpack into';
  const status = findStatus(directory, { follow: true, action });
  if (status && !status.isDirectory())
    throw new NotADirectoryError(`${action} '${directory}'`, { path: directory });
  if (status) return { path: directory, exists: true };
  const plain = trimSeparators(directory).replace(/(\/+\.)+$/, '');
  return { path: attempt(action, directory, () => followLinks(plain)), exists: false };
}
