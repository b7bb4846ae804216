import type { DecodeContext } from '../codecs/context.js';
import type { ArchiveEntry } from '../types.js';

/** Bytes of a file, or the length of a hole in a sparse one. */
export type Piece = Uint8Array | number;

/** The obstacle of an entry whose name ends in a slash, and which has data all the same. */
export const FOLDER_WITH_CONTENT = 'it has content, but the name of a folder';

/** An entry as a reader gives it. Its content can be read once, and only before the next group is asked for. */
export interface Member {
  entry: ArchiveEntry;
  /** An array when all of it is at hand, as for most small files, which then cost no waiting. */
  content(): AsyncIterable<Piece> | Piece[];
  /** Why the content cannot be read, if it cannot. */
  obstacle?: string | undefined;
  /** Whether it is a compressed file and no archive, whose entry has its size only once it has been read. */
  alone?: boolean | undefined;
}

/** Decodes a name, or gives nothing for bytes that are not in its encoding. */
export type NameDecoder = (bytes: Buffer) => string | undefined;

export interface ReadContext extends DecodeContext {
  /** Hears how far into the archive the reader is. */
  onRead: (bytes: number, totalBytes: number | undefined) => void;
  /** Hears the least that the archive will come to, where that is known early, and throws if it is too much. */
  onForecast?: ((entries: number, bytes: number) => void) | undefined;
  /** Hears of content beyond what an entry stated, before it is given, and throws if it is too much. */
  onGrowth?: ((bytes: number) => void) | undefined;
  onComment?: ((comment: string) => unknown) | undefined;
  /** Which entries to give. Default: all. */
  selects?: ((entry: Pick<ArchiveEntry, 'path' | 'type'>) => boolean) | undefined;
  /** Whether the content of files will be asked for, so that it is worth preparing. */
  readsContent?: boolean | undefined;
  allowUnended?: boolean | undefined;
  /** For names that do not say what they are in. */
  nameDecoder?: NameDecoder | undefined;
  /** The name of the archive's own file. */
  name?: string | undefined;
}
