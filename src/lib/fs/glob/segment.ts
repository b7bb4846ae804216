/*
 * These are the shell's rules. picomatch lets regular-expression syntax through, so that `a(1)*` matches
 * `a1.txt` and `[!a]` matches `a`, which would have `fs rm` remove files that the user never named.
 */

/** One name of a glob: plain text, `**`, or a test. */
export type Segment =
  | { kind: 'literal'; name: string }
  | { kind: 'globstar' }
  | {
      kind: 'wildcard';
      test: RegExp;
      startsWithDot: boolean;
      /** Whether it has characters outside ASCII. They are compared in NFC. */
      accented: boolean;
      /** Its own text, if that is as likely a name as a glob: `[id]` is, and `*.js` is not. */
      asName: string | undefined;
    };

export const NOT_ASCII = /[^\0-\x7f]/;

const CLASSES = new Map([
  ['alnum', '\\p{L}\\d'],
  ['alpha', '\\p{L}'],
  ['blank', ' \\t'],
  ['cntrl', '\\p{Cc}'],
  ['digit', '\\d'],
  ['graph', '\\p{L}\\p{M}\\p{N}\\p{P}\\p{S}'],
  ['lower', '\\p{Ll}'],
  ['print', '\\P{Cc}'],
  ['punct', '\\p{P}\\p{S}'],
  ['space', '\\s'],
  ['upper', '\\p{Lu}'],
  ['xdigit', '\\da-fA-F'],
]);

/** A set in brackets, an escaped character, or any one character. */
const TOKEN = /\[(?=([!^]?))\1(?=(\]?(?:\[:[a-z]+:\]|\\.|[^\]\\])*))\2\]|\\?./gsu;
const SET_MEMBER = /\[:([a-z]+):\]|\\?(.)(?:-\\?(.))?/gsu;

function quote(character: string): string {
  return `\\u{${character.codePointAt(0)!.toString(16)}}`;
}

function translateSet(members: string): string {
  return members.replace(SET_MEMBER, (_, name: string | undefined, low: string, high: string | undefined) => {
    if (name !== undefined) return CLASSES.get(name) ?? '';
    if (high === undefined) return quote(low);
    return low.codePointAt(0)! > high.codePointAt(0)! ? '' : `${quote(low)}-${quote(high)}`;
  });
}

/** The source of a regular expression for each part between the stars. `plain` tells that there is no wildcard. */
export function wildcardRuns(text: string): { runs: string[]; plain: boolean } {
  const runs = [''];
  let plain = true;
  for (const [token, negation, members] of text.matchAll(TOKEN)) {
    if (token === '*') {
      runs.push('');
      plain = false;
    } else if (token === '?' || members !== undefined) {
      runs[runs.length - 1] += members === undefined ? '.' : `[${negation && '^'}${translateSet(members)}]`;
      plain = false;
    } else {
      runs[runs.length - 1] += quote(token.replace(/^\\(?=.)/s, ''));
    }
  }
  return { runs, plain };
}

export function compileWildcards(text: string, ignoreCase = false): { test: RegExp; plain: boolean } {
  const { runs, plain } = wildcardRuns(text);
  // Each inner run takes its first place for good, through a lookahead, or `*a*a*a*b` would backtrack for ages.
  const source = runs.map((run, index) => {
    if (index === 0) return run;
    return index === runs.length - 1 ? `.*${run}` : `(?=(.*?${run}))(?:\\${index})`;
  });
  return { test: new RegExp(`^${source.join('')}$`, ignoreCase ? 'sui' : 'su'), plain };
}

export function parseSegment(text: string): Segment {
  if (text === '**') return { kind: 'globstar' };
  if (!/[*?[\\]/.test(text)) return { kind: 'literal', name: text };
  const accented = NOT_ASCII.test(text);
  const { test, plain } = compileWildcards(accented ? text.normalize() : text);
  if (plain) return { kind: 'literal', name: text.replace(/\\(.)/gs, '$1') };
  return {
    kind: 'wildcard',
    test,
    startsWithDot: /^\\?\./.test(text),
    accented,
    asName: /[*?]/.test(text) ? undefined : text,
  };
}

/** @param hidden Whether a wildcard matches the dot at the start of a name. */
export function matchesSegment(segment: Segment, name: string, hidden: boolean): boolean {
  if (segment.kind === 'literal')
    return segment.name === name || (NOT_ASCII.test(name) && segment.name.normalize() === name.normalize());
  const visible = hidden || !name.startsWith('.');
  if (segment.kind === 'globstar') return visible;
  if (!visible && !segment.startsWithDot) return false;
  // macOS may store a letter and its accent apart, where a keyboard gives them as one character.
  if (!segment.accented && segment.test.test(name)) return true;
  return NOT_ASCII.test(name) && segment.test.test(name.normalize());
}
