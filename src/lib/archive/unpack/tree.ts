import type { BigIntStats } from 'node:fs';
import type { ArchiveEntry } from '../types.js';

export interface PlannedFolder {
  kind: 'folder';
  /** From the destination down, with a slash at its end unless it is empty. */
  prefix: string;
  children: Map<string, Planned>;
  /** If the destination has this folder already. */
  present: BigIntStats | undefined;
  /** Absent when only the paths of other entries imply the folder. */
  entry?: ArchiveEntry | undefined;
  /** The entry whose mode, owner and time it gets although it is there already, or is the destination itself. */
  restores?: ArchiveEntry | undefined;
  /** Whether it takes the place of a file or link of the destination's. */
  replaces?: boolean | undefined;
  /** Where its new children wait, once it has any. */
  staged?: string | undefined;
}

export type Planned =
  | PlannedFolder
  | { kind: 'file' }
  | { kind: 'symlink' | 'fifo'; entry: ArchiveEntry }
  /** A link of the destination's that is followed. */
  | { kind: 'alias'; folder: PlannedFolder };

/** A name in a folder. */
export interface Place {
  folder: PlannedFolder;
  name: string;
}

export function pathOf({ folder, name }: Place): string {
  return folder.prefix + name;
}
