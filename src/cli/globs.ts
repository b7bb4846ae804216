import { isAbsolute } from 'node:path';
import type { SundryError } from '../lib/errors/index.js';
import type { GlobOptions } from '../lib/fs/index.js';
import { asPrefix, Pacer, parseGlob, peekStatus, searchPatterns } from '../lib/fs/internal.js';

export interface ExpandOptions extends GlobOptions {
  /** The folder that relative operands, and their matches, start from. Default: the working one. */
  cwd?: string | undefined;
  signal?: AbortSignal | undefined;
}

async function expandGlob(operand: string, options: ExpandOptions): Promise<string[]> {
  const { cwd = '', signal, onError } = options;
  const prefix = isAbsolute(operand) ? '' : asPrefix(cwd);
  if (peekStatus(prefix + operand)) return [operand];

  const patterns = parseGlob(operand).map((pattern) => ({ ...pattern, base: prefix + pattern.base }));
  const pacer = new Pacer(signal);
  const paths: string[] = [];
  let failed = false;
  const report = (error: SundryError): void => {
    if (!onError) throw error;
    failed = true;
    onError(error);
  };
  for (const match of searchPatterns(patterns, { ...options, onError: report })) {
    // A file named `-` must not turn into stdin.
    if (match !== undefined) paths.push(match === `${prefix}-` ? './-' : match.slice(prefix.length));
    if (pacer.due) await pacer.breathe();
  }
  return paths.length > 0 || failed ? paths : [operand];
}

/**
 * Expands the file operands that the shell left alone. A name that exists is never a glob. As in a shell, a
 * glob that matches nothing stays as it is, for the command to report, and braces with no wildcard give their
 * names whether or not those exist. A folder that cannot be listed is an error, unless `onError` takes it.
 */
export async function expandGlobs(
  operands: readonly string[],
  options: ExpandOptions = {},
): Promise<string[]> {
  const paths: string[][] = [];
  for (const operand of operands)
    paths.push(/[*?[{]/.test(operand) ? await expandGlob(operand, options) : [operand]);
  return paths.flat();
}
