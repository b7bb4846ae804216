import { RefusedEntryError } from './errors.js';
import { prepareReading } from './read/context.js';
import { readMembers } from './read/open.js';
import type { ArchiveEntry, ArchiveSource, ReadArchiveOptions } from './types.js';
import { Budget } from './unpack/budget.js';
import type { UnpackOptions } from './unpack/options.js';

export interface ReadArchiveFilesOptions
  extends ReadArchiveOptions, Pick<UnpackOptions, 'maxSize' | 'maxEntries' | 'onEntry' | 'onRefused'> {}

const HOLE_BYTES = 2 ** 20;

/** As {@link readArchiveFiles}, but each chunk is valid only until the next is asked for. */
export async function* archiveFileChunks(
  archive: ArchiveSource,
  options: ReadArchiveFilesOptions,
): AsyncGenerator<Uint8Array, void> {
  let files = 0;
  const reading = prepareReading(archive, options, () => files);
  const budget = new Budget(reading.context.label, options.maxSize, options.maxEntries);
  const context = { ...reading.context, ...budget.watchers, readsContent: true };
  // With nothing to write, a compressed file that is no archive needs no name of its own.
  context.name ??= '-';

  /** A hard link has no content, which one who asked for it by name must be told. */
  const lacksContent = ({ type, target = '' }: ArchiveEntry): boolean =>
    type === 'hardlink' &&
    Boolean(options.members?.length) &&
    context.selects?.({ path: target, type }) === false;

  for await (const members of readMembers(archive, context)) {
    for (const member of members) {
      const { entry } = member;
      budget.spendOnEntry(entry);
      const obstacle = lacksContent(entry)
        ? `it is a hard link to '${entry.target}', which holds the data`
        : member.obstacle;
      if (obstacle) {
        const error = new RefusedEntryError(entry.path, obstacle);
        if (!options.onRefused) throw error;
        await options.onRefused(error);
        continue;
      }
      // A zip keeps a link's target as its content.
      for await (const piece of entry.type === 'file' ? member.content() : []) {
        if (typeof piece !== 'number') yield piece;
        else
          for (let left = piece; left > 0; left -= HOLE_BYTES) yield Buffer.alloc(Math.min(left, HOLE_BYTES));
      }
      files++;
      await options.onEntry?.(entry);
    }
  }
  await reading.reportMissing();
}

/**
 * Yields the content of an archive's files, one after the other, and writes nothing. Unlike `unpack`, it gives
 * data before the checksums that cover it have been met.
 *
 * @example
 * const text = await consumers.text(readArchiveFiles('tool.tgz', { members: ['package/package.json'] }));
 */
export async function* readArchiveFiles(
  archive: ArchiveSource,
  options: ReadArchiveFilesOptions = {},
): AsyncGenerator<Buffer, void> {
  for await (const chunk of archiveFileChunks(archive, options)) yield Buffer.from(chunk);
}
