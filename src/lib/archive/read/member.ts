import type { ArchiveEntry } from '../types.js';

/** Bytes of a file, or the length of a hole in a sparse one. */
export type Piece = Uint8Array | number;

/** An entry as a reader gives it. Its content can be read once, and only before the next member is asked for. */
export interface Member {
  entry: ArchiveEntry;
  content(): AsyncIterable<Piece> | Iterable<Piece>;
  /** Why the content cannot be read, if it cannot. */
  obstacle?: string | undefined;
}

export interface ReadContext {
  /** For messages: the archive's quoted path, or words for it. */
  label: string;
  signal: AbortSignal | undefined;
  /** Hears how far into the archive the reader is. */
  onRead: (bytes: number, totalBytes: number | undefined) => void;
  /** Hears the least that the archive will come to, where that is known early, and throws if it is too much. */
  onForecast?: ((entries: number, bytes: number) => void) | undefined;
}
