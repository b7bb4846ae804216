import type { ArchiveEntry } from '../types.js';
import type { FileContent } from './content.js';
import type { Found } from './gather.js';

/** Writes entries in one format. */
export interface ArchiveWriter {
  /** @param content Of a file that is not empty. */
  add(entry: ArchiveEntry, content: FileContent | undefined, found: Found): Promise<void>;
  finish(): Promise<void>;
  /** In the end, whether it has finished or not. After this the sink may be closed. */
  close(): Promise<void>;
}
