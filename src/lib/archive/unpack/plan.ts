import { accessSync, type BigIntStats, constants } from 'node:fs';
import { attempt } from '../../errors/internal.js';
import { asPrefix, findStatus, isSame, parentOf } from '../../fs/internal.js';
import { nativePath } from '../../io/index.js';
import { RefusedEntryError } from '../errors.js';
import type { ArchiveEntry } from '../types.js';

export interface PlannedFolder {
  kind: 'folder';
  children: Map<string, Planned>;
  /** Whether the destination has this folder already. */
  exists: boolean;
  /** Absent when only the paths of other entries imply the folder. */
  entry?: ArchiveEntry;
}

export type Planned = PlannedFolder | { kind: 'file' } | { kind: 'symlink' | 'fifo'; entry: ArchiveEntry };

/** Where an entry goes. */
export interface Place {
  folder: PlannedFolder;
  name: string;
  /** From the destination down. */
  path: string;
  /** What an earlier entry put there. */
  earlier: Planned | undefined;
}

/**
 * The tree that the accepted entries make. It decides what fits, among themselves and with what the destination
 * holds, without writing: so a dry run refuses what a real one does.
 */
export class Plan {
  readonly root: PlannedFolder;
  readonly #prefix: string;
  readonly #writable = new Set<PlannedFolder>();
  readonly #archive: BigIntStats | undefined;
  readonly #onFolder: (path: string, entry: ArchiveEntry) => void;

  /**
   * @param archive The file being read, which no entry may replace.
   * @param onFolder Called with the path of each folder before it joins the plan.
   */
  constructor(
    directory: string,
    exists: boolean,
    archive: BigIntStats | undefined,
    onFolder: (path: string, entry: ArchiveEntry) => void,
  ) {
    this.root = { kind: 'folder', children: new Map(), exists };
    this.#prefix = asPrefix(directory);
    this.#archive = archive;
    this.#onFolder = onFolder;
  }

  find(parts: readonly string[]): Planned | undefined {
    let node: Planned | undefined = this.root;
    for (const name of parts) node = node?.kind === 'folder' ? node.children.get(name) : undefined;
    return node;
  }

  /** Returns the folder at `parts`, adding those on the way. A symlink on the way is never followed. */
  addFolder(parts: readonly string[], entry: ArchiveEntry): PlannedFolder {
    let folder = this.root;
    for (const [index, name] of parts.entries()) {
      let next = folder.children.get(name);
      if (next?.kind !== 'folder') {
        const path = parts.slice(0, index + 1).join('/');
        const present = next ? undefined : this.#look(folder, path);
        if (next || (present && !present.isDirectory())) {
          const isLink = next ? next.kind === 'symlink' : present!.isSymbolicLink();
          const reason = isLink ? 'is a symbolic link, which is never followed' : 'is not a folder';
          throw new RefusedEntryError(entry.path, `'${path}' ${reason}`);
        }
        if (!present) this.#checkWritable(folder, path);
        this.#onFolder(path, entry);
        next = { kind: 'folder', children: new Map(), exists: present !== undefined };
        folder.children.set(name, next);
      }
      folder = next;
    }
    return folder;
  }

  /** Finds room for a file or link. It may replace a file or a link, and a FIFO another FIFO. */
  findPlace(parts: readonly string[], entry: ArchiveEntry): Place {
    const folder = this.addFolder(parts.slice(0, -1), entry);
    const name = parts.at(-1)!;
    const earlier = folder.children.get(name);
    const path = parts.join('/');
    const present = earlier ? undefined : this.#look(folder, path);
    const refuse = (what: string): never => {
      throw new RefusedEntryError(entry.path, `it would replace ${what}`);
    };
    if (earlier?.kind === 'folder' || present?.isDirectory()) refuse('a folder');
    const isSameKind = entry.type === 'fifo' && present?.isFIFO();
    if (present && !present.isFile() && !present.isSymbolicLink() && !isSameKind)
      refuse('a device, socket or FIFO');
    if (isSame(present, this.#archive)) refuse('the archive itself');
    this.#checkWritable(folder, path);
    return { folder, name, path, earlier };
  }

  #look(parent: PlannedFolder, path: string): BigIntStats | undefined {
    return parent.exists ? findStatus(this.#prefix + path) : undefined;
  }

  /** Finding out only when the files are moved into place would leave the job half done. */
  #checkWritable(folder: PlannedFolder, path: string): void {
    if (!folder.exists || this.#writable.has(folder)) return;
    const target = this.#prefix + path;
    attempt('cannot write', target, () => accessSync(nativePath(parentOf(target)), constants.W_OK));
    this.#writable.add(folder);
  }
}
