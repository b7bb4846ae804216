import { UsageError } from '../errors.js';
import { expandGlobs, type ExpandOptions } from '../globs.js';

export async function expandToOne(operand: string, options: ExpandOptions): Promise<string> {
  const paths = await expandGlobs([operand], options);
  if (paths.length === 1) return paths[0]!;
  throw new UsageError(`'${operand}' matches ${paths.length} files`, {
    hint: 'unpack one archive at a time',
  });
}
