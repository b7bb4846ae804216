import { prepareReading } from './read/context.js';
import { readMembers } from './read/open.js';
import type { ArchiveEntry, ArchiveSource, ReadArchiveOptions } from './types.js';

/**
 * Yields the entries of an archive, with their paths as stored: they are not checked for safety. A cut or
 * damaged archive throws where the fault is met.
 *
 * @example
 * for await (const { path, size } of listArchive('site.tar.gz')) console.log(path, size);
 */
export async function* listArchive(
  archive: ArchiveSource,
  options: ReadArchiveOptions = {},
): AsyncGenerator<ArchiveEntry, void> {
  let files = 0;
  const reading = prepareReading(archive, options, () => files);
  for await (const members of readMembers(archive, reading.context)) {
    for (const member of members) {
      if (member.alone) for await (const piece of member.content()) void piece;
      files++;
      yield member.entry;
    }
  }
  await reading.reportMissing();
}
