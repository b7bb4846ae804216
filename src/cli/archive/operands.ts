import { attempt } from '../../lib/errors/internal.js';
import { UsageError } from '../errors.js';
import { expandGlobs } from '../globs.js';

/** Expands globs as if the command ran in `folder`, so that the matches are relative to it. */
export async function expandGlobsIn(
  folder: string | undefined,
  operands: readonly string[],
  signal: AbortSignal,
): Promise<string[]> {
  if (folder === undefined) return expandGlobs(operands, { signal });
  if (!operands.some((operand) => /[*?[{]/.test(operand))) return [...operands];
  const home = process.cwd();
  attempt('cannot pack from', folder, () => process.chdir(folder));
  try {
    return await expandGlobs(operands, { signal });
  } finally {
    process.chdir(home);
  }
}

export async function expandToOne(operand: string, signal: AbortSignal): Promise<string> {
  const paths = await expandGlobs([operand], { signal });
  if (paths.length === 1) return paths[0]!;
  throw new UsageError(`'${operand}' matches ${paths.length} files`, {
    hint: 'unpack one archive at a time',
  });
}
