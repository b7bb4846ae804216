import { BadFormatError } from '../../lib/errors/index.js';
import { errorCodeOf } from '../../lib/errors/internal.js';
import { readText } from '../../lib/io/index.js';

/** The object in another tool's file of settings, or nothing if there is no such file. */
export async function readJsonIfPresent(path: string): Promise<Record<string, unknown> | undefined> {
  try {
    const value: unknown = JSON.parse(await readText(path));
    if (typeof value === 'object' && value && !Array.isArray(value)) return value as Record<string, unknown>;
  } catch (error) {
    if (errorCodeOf(error) === 'ENOENT') return undefined;
    if (!(error instanceof SyntaxError)) throw error;
  }
  throw new BadFormatError(`'${path}' is not a JSON object`, {
    hint: `'sundry json . ${path}' shows a mistake in it`,
  });
}
