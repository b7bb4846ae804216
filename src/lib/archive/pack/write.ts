import type { BigIntStats } from 'node:fs';
import { SundryError, TaskErrors, toSundryError } from '../../errors/index.js';
import { isSame, Pacer } from '../../fs/internal.js';
import { emitWarning } from '../errors.js';
import { BLOCK } from '../tar/block.js';
import { encodeHeading } from '../tar/write.js';
import type { ArchiveEntry, ArchiveTaskOptions, ArchiveTotals } from '../types.js';
import { addContent, closeContent, openContent } from './content.js';
import { type DescribeOptions, entryDescriber, splitDevice } from './describe.js';
import { gather, type GatherOptions } from './gather.js';
import type { BlockOutput } from './output.js';

/** The archive's own files, which may lie in the tree that is packed. */
export interface OwnFiles {
  /** What the user knows as the archive: the file that will be replaced, or that stdout goes to. */
  visible?: BigIntStats | undefined;
  temporary?: BigIntStats | undefined;
}

/**
 * Writes the entries and the end marker. After a file that cannot be read it writes no more, but looks at the
 * rest, so that one run names them all.
 *
 * @param output Absent in a dry run.
 */
export async function writeTar(
  paths: readonly string[],
  output: BlockOutput | undefined,
  own: OwnFiles,
  options: ArchiveTaskOptions & GatherOptions & DescribeOptions,
): Promise<ArchiveTotals> {
  const { onEntry, onProgress, onWarning = emitWarning } = options;
  const describe = entryDescriber(options);
  const pacer = new Pacer(options.signal);
  const failures: SundryError[] = [];
  const totals: ArchiveTotals = { entries: 0, bytes: 0 };
  const advance = (bytes: number): Promise<void> | undefined => {
    totals.bytes += bytes;
    onProgress?.({ bytes: totals.bytes, files: totals.entries });
    return pacer.due ? pacer.breathe() : undefined;
  };

  for (const found of gather(paths, options)) {
    await advance(0);
    if (found instanceof SundryError) {
      failures.push(found);
      continue;
    }
    const { path, status } = found;
    if (status.isSocket() || (status.isFile() && isSame(status, own.visible))) {
      await onWarning(`left out '${path}': it is ${status.isSocket() ? 'a socket' : 'the archive itself'}`);
      continue;
    }
    if (status.isFile() && isSame(status, own.temporary)) continue;

    let entry: ArchiveEntry;
    let fd: number | undefined;
    try {
      entry = describe(found);
      if (entry.size > 0) fd = openContent(path);
    } catch (error) {
      failures.push(toSundryError(error));
      continue;
    }
    try {
      if (failures.length > 0) continue;
      totals.entries++;
      await output?.addBytes(
        encodeHeading(entry, entry.type.endsWith('device') ? splitDevice(status.rdev) : undefined),
      );
      if (output && fd !== undefined) await addContent(output, { fd, path, size: entry.size }, advance);
      else totals.bytes += entry.size;
    } finally {
      closeContent(fd);
    }
    if (onEntry) await onEntry(entry);
  }

  if (failures.length > 0) throw failures.length === 1 ? failures[0]! : new TaskErrors(failures);
  await output?.addZeros(2 * BLOCK);
  await output?.finish();
  return totals;
}
