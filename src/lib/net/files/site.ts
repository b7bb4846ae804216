import type { Stats } from 'node:fs';
import { readdir, realpath, stat } from 'node:fs/promises';
import { join, sep } from 'node:path';
import { NotADirectoryError } from '../../errors/index.js';
import { attemptAsync, errorCodeOf } from '../../errors/internal.js';
import { decodeName, nativePath } from '../../io/index.js';

/** A file or folder that may be served. */
export interface Entry {
  /** As it was asked for, which decides the content type. */
  name: string;
  /** With every link resolved. */
  path: string;
  stats: Stats;
}

const ABSENT = ['ENOENT', 'ENOTDIR', 'ELOOP', 'ENAMETOOLONG', 'EINVAL', 'EILSEQ'];
const LOOKUPS_AT_ONCE = 64;

async function resolveLinks(path: string): Promise<string> {
  return decodeName(await realpath(nativePath(path), 'buffer'));
}

/** The served folder. It alone decides what can be reached. */
export class Site {
  /** Ends with a separator, so that a sibling whose name starts alike does not pass for the inside. */
  readonly #root: string;
  readonly #hidden: boolean;

  private constructor(root: string, hidden: boolean) {
    this.#root = join(root, sep);
    this.#hidden = hidden;
  }

  static open(folder: string, hidden: boolean): Promise<Site> {
    return attemptAsync('cannot serve', folder, async () => {
      const root = await resolveLinks(folder);
      if ((await stat(nativePath(root))).isDirectory()) return new Site(root, hidden);
      throw new NotADirectoryError(`cannot serve '${folder}'`, {
        path: folder,
        hint: 'name the folder it is in',
      });
    });
  }

  hides(names: readonly string[]): boolean {
    return !this.#hidden && names.some((name) => name.startsWith('.'));
  }

  /** Nothing comes back for what is missing, hidden, outside the folder, or neither a file nor a folder. */
  async find(names: readonly string[]): Promise<Entry | undefined> {
    if (this.hides(names)) return undefined;
    try {
      const path = await resolveLinks(this.#root + names.join(sep));
      const inside = join(path, sep).startsWith(this.#root);
      if (!inside || this.hides(path.slice(this.#root.length).split(sep))) return undefined;
      const stats = await stat(nativePath(path));
      return stats.isFile() || stats.isDirectory() ? { name: names.at(-1) ?? '', path, stats } : undefined;
    } catch (error) {
      if (ABSENT.includes(errorCodeOf(error) ?? '')) return undefined;
      throw error;
    }
  }

  /** The entries of a folder that {@link find} would give. */
  async list(names: readonly string[], folder: Entry): Promise<Entry[]> {
    const children = (await readdir(nativePath(folder.path), 'buffer')).map(decodeName);
    const entries: Entry[] = [];
    for (let start = 0; start < children.length; start += LOOKUPS_AT_ONCE) {
      const batch = children.slice(start, start + LOOKUPS_AT_ONCE);
      const found = await Promise.all(
        batch.map((name) => this.find([...names, name]).catch(() => undefined)),
      );
      entries.push(...found.filter((entry) => entry !== undefined));
    }
    return entries;
  }
}
