import { UsageError } from '../errors.js';

/** The tools whose lines people give to `sundry time`, by a word that only such a line has. */
const SPELLINGS = {
  date: [
    /^(?:\+%|-u?[dIR]|--(?:date|iso-8601|rfc-))/,
    "that is date's spelling: use 'sundry date' with the same words",
  ],
  sleep: [/^[\d.]+[smhd]?$/, "write the parts together, as 1m30s, or use 'sundry sleep' with the same words"],
} as const;

/** Waits for a command's line to be parsed, and points to the other tool if it fails for being that tool's. */
export async function parseNamingTool<T>(
  tool: keyof typeof SPELLINGS,
  argv: readonly string[],
  parsing: Promise<T>,
): Promise<T> {
  try {
    return await parsing;
  } catch (error) {
    const [word, hint] = SPELLINGS[tool];
    const stray =
      error instanceof UsageError && /^(unknown flag|unexpected argument) '(.*)'/.exec(error.message)?.[2];
    if (!stray || !argv.some((typed) => typed.startsWith(stray) && word.test(typed))) throw error;
    throw new UsageError(error.message, { hint });
  }
}
