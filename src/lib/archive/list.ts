import type { TaskOptions } from '../io/index.js';
import { labelOf, readMembers } from './read/open.js';
import type { ArchiveEntry, ArchiveSource } from './types.js';

/**
 * Yields the entries of a tar, tar.gz, tar.xz or zip archive, with their paths as stored: they are not checked
 * for safety. A cut or damaged archive throws where the fault is met.
 *
 * @example
 * for await (const { path, size } of listArchive('site.tar.gz')) console.log(path, size);
 */
export async function* listArchive(
  archive: ArchiveSource,
  { signal, onProgress }: TaskOptions = {},
): AsyncGenerator<ArchiveEntry, void> {
  let files = 0;
  const onRead = (bytes: number, totalBytes: number | undefined): void =>
    onProgress?.({ bytes, totalBytes, files });
  for await (const { entry } of readMembers(archive, { label: labelOf(archive), signal, onRead })) {
    files++;
    yield entry;
  }
}
