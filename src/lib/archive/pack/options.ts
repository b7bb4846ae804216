import type { FileChangedError } from '../errors.js';
import type { ArchiveEntry, ArchiveTaskOptions, PathPattern } from '../types.js';

export type PackFormat = 'tar' | 'tar.gz' | 'tar.zst' | 'zip';

export interface PackOrigin {
  /** The file's path, with `cwd` before it. */
  path: string;
  /** Under `update`, whether the zip had an entry of this name. */
  replaces: boolean;
}

export interface PackOptions extends Omit<ArchiveTaskOptions, 'onEntry'> {
  /** Hears of each entry that is written. A promise is awaited. */
  onEntry?: ((entry: ArchiveEntry, origin: PackOrigin) => unknown) | undefined;
  /** The folder that relative paths start in. It has no bearing on the output's path. */
  cwd?: string | undefined;
  /** Default: by the output's name, if that ends in `.gz`, `.tgz`, `.zst`, `.tzst` or `.zip`, and else `tar`. */
  format?: PackFormat | undefined;
  /** True is the format `tar.gz`, and false keeps a name from choosing it. */
  gzip?: boolean | undefined;
  /** For gzip and zip from 0 (store) to 9, and 6 by default. For zstd from 1 to 19, and 3 by default. */
  level?: number | undefined;
  /** Patterns for what to leave out, with all below it: `*.log`, `node_modules`, `./build`, `cache/`. */
  exclude?: readonly PathPattern[] | undefined;
  /** Says of a file's path, with `cwd` before it, whether to leave it out with all below it. */
  skip?: ((path: string) => boolean) | undefined;
  /** Patterns, as in `exclude`, for files to store as executable. Windows has no such bit. */
  executable?: readonly PathPattern[] | undefined;
  /** Store what symlinks lead to. */
  follow?: boolean | undefined;
  /** With false, a folder is stored without what it holds. Default: true. */
  recursive?: boolean | undefined;
  /** Store each file under its last name alone, and no folders. */
  flatten?: boolean | undefined;
  /** Keep the other entries of the zip that is at the output's path. */
  update?: boolean | undefined;
  /** Give the same bytes for the same content, whatever the times, owners, umask, hard links and order. */
  reproducible?: boolean | undefined;
  /** The time to store for every entry. Under `reproducible` the default is the start of 2000, UTC. */
  modified?: Date | undefined;
  /** The owner and the group to store for every entry of a tar. */
  uid?: number | undefined;
  gid?: number | undefined;
  /** @internal For tar's `--owner`: the name to store beside the number. */
  user?: string | undefined;
  /** @internal The same for tar's `--group`. */
  group?: string | undefined;
  /**
   * Hears of each file that was rewritten while it was read, whose entry may mix the old and the new, and the
   * archive is finished. A promise is awaited. Without it, that is thrown and no archive is made.
   */
  onChanged?: ((error: FileChangedError) => unknown) | undefined;
}
