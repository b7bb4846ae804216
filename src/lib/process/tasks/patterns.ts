import { IllegalArgumentError } from '../../errors/index.js';
import { globMatcher } from '../../fs/index.js';

/** A group of an extended glob, with no other inside it. */
const GROUP = /([?@!+*]?)\(([^()]*)\)/g;

export function isPattern(text: string): boolean {
  return /[*?[{]|\(.*\)/.test(text);
}

/** In a script's name, `:` is what `/` is in a path. The prefix keeps a leading `.` or `:` from being special. */
function asPath(name: string): string {
  return `x/${name.replace(/[:/]/g, (mark) => (mark === ':' ? '/' : ':'))}`;
}

/** The plain glob for a pattern, with a `*` for each `!(…)` but the one that starts at `negated`. */
function withoutGroups(pattern: string, negated?: number): string {
  const ANY = '\0';
  const glob = pattern.replace(GROUP, (_, sign: string, inside: string, at: number) => {
    if (sign === '!' && at !== negated) return ANY;
    const choices = [...inside.split('|'), ...(sign === '?' ? [''] : [])];
    return choices.length > 1 ? `{${choices.join(',')}}` : inside;
  });
  // A `*` beside another would make a `**`.
  return glob.replace(/\**\0[*\0]*/g, '*');
}

/** Compiles a pattern for scripts' names: a glob, with `@(a|b)`, `?(a|b)` and `!(a|b)`. */
export function scriptMatcher(pattern: string): (name: string) => boolean {
  const groups = [...pattern.matchAll(GROUP)];
  if (groups.some(([, sign]) => sign === '+' || sign === '*') || /\([^)]*\(/.test(pattern))
    throw new IllegalArgumentError(`the pattern '${pattern}' is not supported`, {
      hint: 'use *, **, {a,b} and !(a|b), with no group inside another',
    });
  const compile = (negated?: number): ((path: string) => boolean) =>
    globMatcher(asPath(withoutGroups(pattern, negated)).replace(/\/\*\*$/, '/**/*'));
  const fits = compile();
  const exceptions = groups.filter(([, sign]) => sign === '!').map(({ index }) => compile(index));
  return (name) => fits(asPath(name)) && !exceptions.some((isExcepted) => isExcepted(asPath(name)));
}
