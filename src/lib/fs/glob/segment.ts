/*
 * These are the shell's rules. picomatch lets regular-expression syntax through, so that `a(1)*` matches
 * `a1.txt` and `[!a]` matches `a`, which would have `fs rm` remove files that the user never named.
 */

/** One name of a glob: plain text, `**`, or a test. */
export type Segment =
  | { kind: 'literal'; name: string }
  | { kind: 'globstar' }
  | { kind: 'wildcard'; test: RegExp; startsWithDot: boolean };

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

export function parseSegment(text: string): Segment {
  if (text === '**') return { kind: 'globstar' };
  /** What stands between the stars. */
  const runs = [''];
  let name: string | undefined = '';
  for (const [token, negation, members] of text.matchAll(TOKEN)) {
    if (token === '*') {
      runs.push('');
      name = undefined;
    } else if (token === '?' || members !== undefined) {
      runs[runs.length - 1] += members === undefined ? '.' : `[${negation && '^'}${translateSet(members)}]`;
      name = undefined;
    } else {
      const character = token.replace(/^\\(?=.)/s, '');
      runs[runs.length - 1] += quote(character);
      if (name !== undefined) name += character;
    }
  }
  if (name !== undefined) return { kind: 'literal', name };

  // Each inner run takes its first place for good, through a lookahead, or `*a*a*a*b` would backtrack for ages.
  const source = runs.map((run, index) => {
    if (index === 0) return run;
    return index === runs.length - 1 ? `.*${run}` : `(?=(.*?${run}))(?:\\${index})`;
  });
  return {
    kind: 'wildcard',
    test: new RegExp(`^${source.join('')}$`, 'su'),
    startsWithDot: /^\\?\./.test(text),
  };
}

/** @param hidden Whether a wildcard matches the dot at the start of a name. */
export function matchesSegment(segment: Segment, name: string, hidden: boolean): boolean {
  if (segment.kind === 'literal') return segment.name === name;
  const visible = hidden || !name.startsWith('.');
  return segment.kind === 'globstar'
    ? visible
    : (visible || segment.startsWithDot) && segment.test.test(name);
}
