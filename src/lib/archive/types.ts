import type { ByteSource, TaskOptions } from '../io/index.js';

/** A path, or the bytes of an archive. The format is told by content. */
export type ArchiveSource = string | ByteSource;

export type ArchiveEntryType =
  'file' | 'directory' | 'symlink' | 'hardlink' | 'fifo' | 'character-device' | 'block-device' | 'unknown';

export interface ArchiveEntry {
  /** With `/` between its parts. Bytes that are not UTF-8 are escaped as in `sundry/fs`. */
  path: string;
  type: ArchiveEntryType;
  /** Of a file's content, and 0 for any other type. */
  size: number;
  /** The permission, set-id and sticky bits. */
  mode: number;
  modified: Date;
  /** Zip archives have no owners. */
  uid?: number | undefined;
  gid?: number | undefined;
  /** What a symlink holds, or the entry that a hard link is another name of. */
  target?: string | undefined;
}

export interface ArchiveTaskOptions extends TaskOptions {
  /** Do every check and call every callback, but write nothing. */
  dryRun?: boolean | undefined;
  /** Hears of each entry that is taken. A promise is awaited. */
  onEntry?: ((entry: ArchiveEntry) => unknown) | undefined;
  /** Hears of what is left out without being a failure. Default: `process.emitWarning`. */
  onWarning?: ((message: string) => unknown) | undefined;
}

export interface ArchiveTotals {
  entries: number;
  /** The size of the files, before compression. */
  bytes: number;
}
