import { checkLimit } from '../../errors/internal.js';
import { BRACE_LIMIT } from '../limits.js';

interface Group {
  start: number;
  end: number;
  choices: string[];
}

/** The members of `1..10`, `01..10`, `10..0..2` or `a..f`. */
function expandRange(body: string): string[] | undefined {
  const match =
    /^(?:(-?\d{1,15})\.\.(-?\d{1,15})|([a-z]\.\.[a-z]|[A-Z]\.\.[A-Z]))(?:\.\.-?(\d{1,15}))?$/.exec(body);
  if (!match) return undefined;
  const [, first = '', last = '', letters, stride] = match;
  const [from, to] = letters ? [letters.charCodeAt(0), letters.charCodeAt(3)] : [Number(first), Number(last)];
  const step = (Number(stride) || 1) * (to < from ? -1 : 1);
  const length = Math.floor((to - from) / step) + 1;
  checkLimit(BRACE_LIMIT, 2 * length);
  const width = /^-?0\d/.test(first) || /^-?0\d/.test(last) ? Math.max(first.length, last.length) : 0;
  return Array.from({ length }, (_, index) => {
    const value = from + index * step;
    if (letters) return String.fromCharCode(value);
    return value < 0 ? `-${String(-value).padStart(width - 1, '0')}` : String(value).padStart(width, '0');
  });
}

/** The leftmost pair of braces that holds a list or a range. Any other brace is an ordinary character. */
function findGroup(pattern: string): Group | undefined {
  const open: number[][] = [];
  let found: Group | undefined;
  for (let at = 0; at < pattern.length; at++) {
    const character = pattern[at];
    if (character === '\\') at++;
    else if (character === '{') open.push([at]);
    else if (character === ',') open.at(-1)?.push(at);
    else if (character === '}' && open.length > 0) {
      const marks = open.pop()!;
      const parts = marks.map((mark, index) => pattern.slice(mark + 1, marks[index + 1] ?? at));
      const choices = parts.length > 1 ? parts : expandRange(parts[0]!);
      if (choices && (!found || marks[0]! < found.start)) found = { start: marks[0]!, end: at + 1, choices };
      if (found && open.length === 0) break;
    }
  }
  return found;
}

/** Each text counts one more, so that empty ones add up too. */
function weigh(texts: readonly string[]): number {
  return texts.reduce((total, text) => total + text.length + 1, 0);
}

/** Expands `{a,b}` and `{1..3}` in the order that bash does. Escapes stay in the results. */
export function expandBraces(pattern: string): string[] {
  const group = findGroup(pattern);
  if (!group) return [pattern];
  const before = pattern.slice(0, group.start);
  const tails = expandBraces(pattern.slice(group.end));
  const tailsWeight = weigh(tails);
  const results: string[] = [];
  let weight = 0;
  for (const choice of group.choices) {
    for (const middle of expandBraces(choice)) {
      checkLimit(BRACE_LIMIT, (weight += (before.length + middle.length) * tails.length + tailsWeight));
      for (const tail of tails) results.push(before + middle + tail);
    }
  }
  return results;
}
