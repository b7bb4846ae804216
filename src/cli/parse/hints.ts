import { UsageError } from '../errors.js';
import type { ScannedLine } from './scan.js';
import { StrayWordError } from './stray-word.js';

/** Words that people bring from other tools' lines, each with the hint for it. */
export type OtherSpellings = readonly (readonly [word: RegExp, hint: string])[];

export interface HintRules {
  /** Such as `fs:cp`. */
  id: string;
  otherSpellings: OtherSpellings;
  /** The GNU tool of the same name, whose lines `sundry NAME` takes. */
  namesake: string | undefined;
}

export const spellingOfTool = (tool: string): string =>
  `that is ${tool}'s spelling, which 'sundry ${tool} …' takes`;

export const pointToNamesake = (tool: string): string =>
  `'sundry ${tool}', without 'fs', takes the lines of GNU ${tool}`;

/** Gives a mistake in a command line the most helpful hint that there is. */
export function withHint(
  error: UsageError,
  line: ScannedLine,
  { id, otherSpellings, namesake }: HintRules,
): UsageError {
  const hintFor = (word: string): string | undefined =>
    otherSpellings.find(([pattern]) => pattern.test(word))?.[1];
  const stray = error instanceof StrayWordError ? error : undefined;
  // A word such as `-base64` is named whole, and not by the letter at which it went wrong.
  const word = line.groups.find(hintFor);
  if (word !== undefined) return new UsageError(`unknown flag '${word}'`, { hint: hintFor(word) });
  const known = stray && hintFor(stray.word);
  if (known) return new UsageError(error.message, { hint: known });

  const hint = error.hint ?? `see 'sundry ${id.replaceAll(':', ' ')} --help'`;
  const isForeign = namesake && stray?.role === 'flag' && !hint.startsWith('did you mean');
  return new UsageError(error.message, {
    hint: isForeign ? `${hint}; ${pointToNamesake(namesake)}` : hint,
    cause: error.cause,
  });
}
