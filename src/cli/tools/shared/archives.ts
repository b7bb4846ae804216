import type { ToolLine } from '../../translate/line.js';
import { refuse } from '../../translate/tool.js';

/** A set in brackets, an escaped character, or any one character. */
const TOKEN = /\[([!^]?)(\]?[^\]]*)\]|\\?./gsu;

export const escapeRegex = (text: string): string => text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');

/** The regular expression for a pattern of tar, zip or unzip, whose wildcards match a slash too. */
export function wildcardsAsRegex(pattern: string): string {
  if (pattern.includes('[:')) refuse(`the class in '${pattern}' is not supported`);
  return pattern.replace(TOKEN, (token, negation: string, members: string | undefined) => {
    if (members) return `[${negation && '^'}${members.replace(/[[\\\]]/g, '\\$&')}]`;
    return token === '*' ? '.*' : token === '?' ? '.' : escapeRegex(token.replace(/^\\(?=.)/s, ''));
  });
}

/** These give the real tool further flags. */
export function refuseVariables({ surroundings }: ToolLine, ...names: string[]): void {
  const name = names.find((name) => surroundings.env[name]);
  if (name) refuse(`the variable ${name} is not supported`, 'unset it, and put its flags on the line');
}

/** `-x A B` as `-x A -x B`: zip and unzip take every word up to the next flag. */
export function spreadExclusions(argv: readonly string[]): string[] {
  let listing = false;
  return argv.flatMap((word) => {
    if (listing && !/^-./s.test(word)) return ['-x', word];
    listing = /^(--exclude|-[a-wyz\d]*x)$/.test(word);
    if (!listing) return word;
    return /^-[^-]+x$/.test(word) ? word.slice(0, -1) : [];
  });
}

/** The level that the last of `-1` to `-9` asks for, as Sundry's words. */
export function levelWords(line: ToolLine, ...digits: string[]): string[] {
  const use = line.last(...digits);
  return use ? ['--level', digits.find((digit) => use.is(digit))!.slice(1)] : [];
}
