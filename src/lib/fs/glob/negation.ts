import { resolve } from 'node:path';
import { peekStatus, realPath } from '../inspect/status.js';
import { lastName, parentOf } from '../paths.js';
import { leavesOut, segmentsOf, splitNames } from './match.js';
import type { Pattern } from './pattern.js';

/** The ways from the root to a pattern's base: as it was typed, and with its links resolved. */
function absoluteBases({ base, segments }: Pattern): string[] {
  const bases = [resolve(base)];
  const status = peekStatus(base || '.', { follow: segments.length > 0 });
  if (status && !status.isSymbolicLink()) bases.push(realPath(base || '.'));
  return [...new Set(bases)];
}

/**
 * Compiles the globs of `!operands` into a test of whether a path is one of their matches or lies below one, however
 * either is spelled. Their wildcards match hidden names too.
 */
export function negationMatcher(patterns: readonly Pattern[]): (path: string) => boolean {
  const covers = (pattern: Pattern, names: string[], path: string): boolean => {
    const segments = segmentsOf(pattern);
    if (leavesOut([...segments, { kind: 'globstar' }], names)) return true;
    return leavesOut(segments, names) && (!pattern.foldersOnly || peekStatus(path)?.isDirectory() === true);
  };
  const absolute = patterns.flatMap((pattern) =>
    absoluteBases(pattern).map((base) => ({ ...pattern, base })),
  );
  // A `**` at the start reaches outside the working folder too.
  const floating = patterns.filter(({ base, segments }) => base === '' && segments[0]?.kind === 'globstar');
  const realFolders = new Map<string, string>();
  const realSpelling = (path: string): string => {
    const folder = parentOf(path);
    if (!realFolders.has(folder)) realFolders.set(folder, peekStatus(folder) ? realPath(folder) : folder);
    return resolve(realFolders.get(folder)!, lastName(path));
  };
  return (path) =>
    floating.some((pattern) => covers(pattern, splitNames(path), path)) ||
    [...new Set([resolve(path), realSpelling(path)])]
      .map(splitNames)
      .some((names) => absolute.some((pattern) => covers(pattern, names, path)));
}
