import type { GlobOptions } from '../lib/fs/index.js';
import { Pacer, parseGlob, peekStatus, searchPatterns } from '../lib/fs/internal.js';

export interface ExpandOptions extends GlobOptions {
  signal?: AbortSignal | undefined;
}

/** A name that exists is never a glob. */
export function isGlob(operand: string): boolean {
  return /[*?[{]/.test(operand) && !peekStatus(operand);
}

/**
 * Expands the file operands that the shell left alone. As in a shell, a glob that matches nothing stays as it
 * is, for the command to report, and braces with no wildcard give their names whether or not those exist.
 * Unlike a shell, it fails on a folder that it cannot list, unless `onError` takes that.
 */
export async function expandGlobs(
  operands: readonly string[],
  options: ExpandOptions = {},
): Promise<string[]> {
  const paths: string[] = [];
  const pacer = new Pacer(options.signal);
  for (const operand of operands) {
    let failed = false;
    const onError: GlobOptions['onError'] =
      options.onError &&
      ((error) => {
        failed = true;
        options.onError!(error);
      });
    const before = paths.length;
    for (const path of isGlob(operand) ? searchPatterns(parseGlob(operand), { ...options, onError }) : []) {
      // A file named `-` must not turn into stdin.
      if (path !== undefined) paths.push(path === '-' ? './-' : path);
      if (pacer.due) await pacer.breathe();
    }
    if (paths.length === before && !failed) paths.push(operand);
  }
  return paths;
}
