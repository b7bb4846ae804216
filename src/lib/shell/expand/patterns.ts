import { wildcardRuns } from '../../fs/internal.js';
import { ExpansionError } from '../state/errors.js';
import { LACKING_HINT } from '../syntax/error.js';
import { remembering } from './cache.js';

export function escapePattern(text: string): string {
  return text.replace(/[\\*?[\]!^:=.()-]/g, '\\$&');
}

/** Where bash would read `+(a|b)` and its like, taking them as plain text would give a wrong result in silence. */
export function refuseExtended(pattern: string): void {
  const found = pattern.includes('(') && /[?*+@!]\(.*\)/s.exec(pattern.replace(/\\./gs, '_'));
  if (found)
    throw new ExpansionError(`the extended pattern ${found[0][0]}(…) is not supported`, true, LACKING_HINT);
}

/** The text that a pattern stands for, if it has no wildcard. */
export function plainTextOf(pattern: string): string | undefined {
  if (!/[*?[\\]/.test(pattern)) return pattern;
  return runsOf(pattern).plain ? pattern.replace(/\\(.)/gs, '$1') : undefined;
}

/** In the locales that we know, `[.a.]` and `[=a=]` are just `a`. */
const runsOf = remembering((pattern) =>
  wildcardRuns(pattern.replace(/(?<=\[.*)\[([.=])(.)\1\](?=.*\])/gsu, '\\$2')),
);

/** Each run but the last takes its first place for good, or `*a*a*a*b` would backtrack for ages. */
function sourceOf(pattern: string, lastStar: '.*' | '.*?'): string {
  const { runs } = runsOf(pattern);
  const sources = runs.map((run, index) => {
    if (index === 0) return run;
    return index === runs.length - 1 ? lastStar + run : `(?=(?<r${index}>.*?${run}))\\k<r${index}>`;
  });
  return sources.join('');
}

/** If a pattern that starts with a star matches anywhere, it does at the start. */
function searchFor(pattern: string): string {
  return (pattern.startsWith('*') ? '^' : '') + sourceOf(pattern, '.*');
}

function compiler(source: (pattern: string) => string, flags = ''): (pattern: string) => RegExp {
  return remembering((pattern) => new RegExp(source(pattern), `su${flags}`));
}

const whole = compiler((pattern) => `^${sourceOf(pattern, '.*')}$`);
const wholeInAnyCase = compiler((pattern) => `^${sourceOf(pattern, '.*')}$`, 'i');
const shortestSuffix = compiler((pattern) => `^.*(?=${sourceOf(pattern, '.*')}$)`);
const longestPrefix = compiler((pattern) => `^${sourceOf(pattern, '.*')}`);
const longestSuffix = compiler((pattern) => `${searchFor(pattern)}$`);

const FINDERS = {
  '#': compiler((pattern) => `^${sourceOf(pattern, '.*?')}`),
  '##': longestPrefix,
  '%%': longestSuffix,
  '/#': longestPrefix,
  '/%': longestSuffix,
  '/': compiler(searchFor),
  '//': compiler(searchFor, 'g'),
};

export function matches(pattern: string, text: string, ignoreCase = false): boolean {
  return (ignoreCase ? wholeInAnyCase : whole)(pattern).test(text);
}

/** Replaces what one of the operators of `${…}` finds. */
export function replaceMatch(
  text: string,
  operator: keyof typeof FINDERS | '%',
  pattern: string,
  replace: (found: string) => string = () => '',
): string {
  if (operator === '%') return shortestSuffix(pattern).exec(text)?.[0] ?? text;
  if (pattern === '' && (operator === '/' || operator === '//')) return text;
  return text.replace(FINDERS[operator](pattern), replace);
}
