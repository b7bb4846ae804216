import type { ArchiveEntry } from '../types.js';
import type { FileContent } from './content.js';

/** Writes entries in one format. */
export interface ArchiveWriter {
  /**
   * @param content Of a file that is not empty.
   * @param device The number of a device.
   */
  add(entry: ArchiveEntry, content: FileContent | undefined, device: bigint): Promise<void>;
  finish(): Promise<void>;
  /** In the end, whether it has finished or not. After this the sink may be closed. */
  close(): Promise<void>;
}
