import { UsageError } from '../errors.js';

/** Awaits a command's parsing, and gives an unknown flag its hint from a table keyed by spellings between blanks. */
export async function parseWithHints<T>(
  hints: Readonly<Record<string, string>>,
  parsing: Promise<T>,
): Promise<T> {
  try {
    return await parsing;
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    const flag = /^unknown flag '(.*)'$/.exec(error.message)?.[1] ?? '';
    const hint = Object.entries(hints).find(([spellings]) => spellings.split(' ').includes(flag))?.[1];
    throw hint ? new UsageError(error.message, { hint }) : error;
  }
}
