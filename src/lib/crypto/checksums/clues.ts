import { findHashAlgorithm, type HashAlgorithm } from '../hash/algorithms.js';

/* What a list's name and its headings say about the lines that do not say it themselves. */

const ALGORITHM = String.raw`md5|sha(?:[23]?[-_]?(?:224|256|384|512)|-?1)|r(?:ipe)?md-?160|blake(?:3|2b?(?:[-_]?\d{3})?)`;
/** These are names of other things too, so they count only at the end of a name or before `sum`. */
const ABBREVIATION = 'b[23]';
/** Their digests have the lengths of ours, and would fail as one of those. */
const FOREIGN = String.raw`whirlpool|blake2s(?:-?\d{3})?|sha-?512[-_/]?(?:224|256)|sm3|md4|tiger|keccak-?\d{3}|stre+bog\d*|xxh128`;

const IN_NAME = new RegExp(
  String.raw`(?<![a-z\d])(?:(?:${FOREIGN}|${ALGORITHM})(?=(?:sums?)?(?![a-z\d]|[-_]v?\d+\.\d))` +
    String.raw`|${ABBREVIATION}(?=sums?(?![a-z])|(?:\.txt)?(?:\.asc)?$))`,
  'gi',
);
const AS_WORD = new RegExp(String.raw`^(${FOREIGN}|${ALGORITHM}|${ABBREVIATION}(?=sum))(?:sums?)?$`, 'i');
const SUBJECT = new RegExp(
  String.raw`^(.*[^/])\.(?:(?:${ALGORITHM}|${ABBREVIATION}|sha|check)(?:sums?)?|sum|digests?|hash)(?:\.txt)?(?:\.asc)?$`,
  'is',
);

/** An algorithm that a name or a heading speaks of. `name` is as written, for one that we do not have. */
export interface Mention {
  name: string;
  algorithm: HashAlgorithm | undefined;
}

function mention(name: string | undefined): Mention | undefined {
  return name === undefined ? undefined : { name, algorithm: findHashAlgorithm(name) };
}

export function baseName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
}

/** As in `B2SUMS` or `x.sha3-256`. A name such as `tiger-1.0.sums` is no reason to refuse its lines. */
export function mentionInName(listPath: string): Mention | undefined {
  const name = baseName(listPath);
  const found = mention(name.match(IN_NAME)?.at(-1));
  return found?.algorithm || name.endsWith(`.${found?.name}`) ? found : undefined;
}

export function mentionInWord(word: string): Mention | undefined {
  return mention(AS_WORD.exec(word)?.[1]);
}

/** As in `# BLAKE2B HASH`. A comment that names several algorithms is no heading. */
export function mentionInComment(comment: string): Mention | undefined {
  const words = comment.split(/[\s#:,()[\]]+/, 20).filter(Boolean);
  // With a version after it, the word is the name of what was released.
  const found = words.flatMap((word, i) =>
    /^v?\d+\.\d/.test(words[i + 1] ?? '') ? [] : (mentionInWord(word) ?? []),
  );
  if (found.length !== 1) return undefined;
  const isTitle = words.filter((word) => !/hash|sum|digest/i.test(word)).length <= 1;
  return found[0]!.algorithm || isTitle ? found[0] : undefined;
}

/** The file that a list named like `x.sha256` is for. */
export function subjectOfName(listPath: string): string | undefined {
  return SUBJECT.exec(listPath)?.[1];
}
