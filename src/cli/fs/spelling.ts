import { UsageError } from '../errors.js';
import { pointToNamesake } from '../parse/hints.js';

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
      hint: `${pointToNamesake('find')}, and 'sundry explain find' translates them`,
    });
}
