import type { RefusedEntryError } from '../errors.js';
import type { ArchiveEntry, ArchiveTaskOptions, ReadArchiveOptions } from '../types.js';

export interface UnpackOptions extends Omit<ArchiveTaskOptions, 'onEntry'>, ReadArchiveOptions {
  /** How many leading names to drop from each path. A leading `./` counts as one. Default: 0. */
  strip?: number | undefined;
  /** Put every file straight into the folder, under its last name, and make no folders. */
  flatten?: boolean | undefined;
  /** Hears of each entry that is taken, with its path below the folder, and then as stored. A promise is awaited. */
  onEntry?: ((entry: ArchiveEntry, storedPath: string) => unknown) | undefined;
  /** With false, an entry whose name is taken is passed over, even if that happens meanwhile. Default: true. */
  overwrite?: boolean | undefined;
  /** Hears of each entry that is passed over for that reason. A promise is awaited. */
  onExisting?: ((entry: Pick<ArchiveEntry, 'path'>) => unknown) | undefined;
  /** Keep modes exactly, set-id bits included. */
  preserve?: boolean | undefined;
  /** For root, keep the numeric owners. Default: as `preserve`. */
  owners?: boolean | undefined;
  /** Refuse symlinks that may lead outside the folder. The archive's own are never written through in any case. */
  safeLinks?: boolean | undefined;
  /** Follow a symlink that is in the folder already, if it leads to a folder that is inside it too. */
  keepDirectorySymlink?: boolean | undefined;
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
