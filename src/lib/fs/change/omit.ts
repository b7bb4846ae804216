import { excludeMatcher } from '../glob/match.js';
import type { FileType } from '../inspect/status.js';
import { asPrefix, lastName, trimSeparators } from '../paths.js';

export interface OmitOptions {
  /** Globs for the sources to leave alone, with all below them, as for `walk`. */
  exclude?: readonly string[] | undefined;
  /** Says of each source whether to leave it alone, with all below it. */
  skip?: ((entry: { path: string; type: FileType }) => boolean) | undefined;
}

export type Omits = (path: string, type: FileType) => boolean;

/** Returns what makes the test for one operand and the paths below it, or nothing if all are wanted. */
export function omitter({ exclude, skip }: OmitOptions): (root: string) => Omits | undefined {
  const isExcluded = exclude?.length ? excludeMatcher(exclude) : undefined;
  return (root) => {
    if (!isExcluded && !skip) return undefined;
    const start = asPrefix(trimSeparators(root)).length;
    return (path, type) => {
      if (skip?.({ path, type })) return true;
      if (path.length > start) return isExcluded?.({ path, relativePath: path.slice(start), type }) === true;
      // `dir/.` stands for the folder's contents.
      return !/^\.\.?$/.test(lastName(path)) && isExcluded?.({ path, type }) === true;
    };
  };
}
