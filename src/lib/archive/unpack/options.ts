import type { RefusedEntryError } from '../errors.js';
import type { ArchiveEntry, ArchiveTaskOptions, ReadArchiveOptions } from '../types.js';

export interface UnpackOutcome {
  /** Below the folder. It is empty for the folder itself, and for an entry that `strip` or `flatten` leaves no name. */
  path: string;
  /** Whether something is made. It is not for a folder that is there already, or a file that is passed over. */
  made: boolean;
}

export interface UnpackOptions extends ArchiveTaskOptions, ReadArchiveOptions {
  /** How many leading names to drop from each path. A leading `./` counts as one. Default: 0. */
  strip?: number | undefined;
  /** Put every file straight into the folder, under its last name, and make no folders. */
  flatten?: boolean | undefined;
  /** Hears of each entry that is not refused, as it is stored, and what becomes of it. A promise is awaited. */
  onOutcome?: ((entry: ArchiveEntry, outcome: UnpackOutcome) => unknown) | undefined;
  /** With false, an entry whose name is taken is passed over, even if that happens meanwhile. Default: true. */
  overwrite?: boolean | undefined;
  /** Hears the path of each entry that is passed over for that reason. A promise is awaited. */
  onExisting?: ((path: string) => unknown) | undefined;
  /** Keep modes exactly, set-id bits included, and give the folders that exist their stored modes and times too. */
  preserve?: boolean | undefined;
  /** @internal For tar's `--no-overwrite-dir`: folders that exist stay as they are, even under `preserve`. */
  keepFolderModes?: boolean | undefined;
  /** @internal For unzip: a folder never replaces a file, nor a file an empty folder. */
  keepTypes?: boolean | undefined;
  /** Take the umask's bits off the modes. Default: unless the user is root or `preserve` is set. */
  umask?: boolean | undefined;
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
