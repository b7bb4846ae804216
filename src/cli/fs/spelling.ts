import { UsageError } from '../errors.js';

function pointTo(tool: string): string {
  return `'sundry ${tool}', without 'fs', takes the lines of GNU ${tool}`;
}

/** Awaits a command's parsing. If that meets a flag for which it has no suggestion, it points to the tool of that name. */
export async function parseBesideTool<T>(tool: string, parsing: Promise<T>): Promise<T> {
  try {
    return await parsing;
  } catch (error) {
    const foreign = error instanceof UsageError && /^unknown flag|takes no value$/.test(error.message);
    if (!foreign || !error.hint || error.hint.startsWith('did you mean')) throw error;
    throw new UsageError(error.message, { hint: `${error.hint}; ${pointTo(tool)}` });
  }
}

const FIND_WORD =
  /^-(i?name|i?path|type|m(ax|in)depth|mtime|mmin|newer|size|perm|empty|not|o|prune|print0?|delete|exec)$/;

/** Refuses a word of find's own, before `-type` is read as `-t ype`. */
export function refuseFindSpelling(argv: readonly string[]): void {
  const flags = argv.includes('--') ? argv.slice(0, argv.indexOf('--')) : argv;
  const word = flags.find(
    (word, at) => FIND_WORD.test(word) && !/^--i?(name|path)$|^--exclude$/.test(flags[at - 1] ?? ''),
  );
  if (word)
    throw new UsageError(`unknown flag '${word}'`, {
      hint: `${pointTo('find')}, and 'sundry explain find' translates them`,
    });
}
