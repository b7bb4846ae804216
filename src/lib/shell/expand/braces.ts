import { LimitError } from '../../errors/index.js';
import { SHELL_NESTING_LIMIT, SHELL_WORDS_LIMIT } from '../limits.js';
import { ExpansionError } from '../state/errors.js';
import { addText, makeWord } from '../syntax/make-word.js';
import type { Part, Word } from '../syntax/tree.js';

/** A string is unquoted text, in which each brace and comma stands alone. */
type Token = string | Part;

function checkCount(count: number): void {
  if (count > SHELL_WORDS_LIMIT.max)
    throw new ExpansionError(new LimitError(SHELL_WORDS_LIMIT).message, true);
}

function sequence(tokens: Token[]): Token[][] | undefined {
  const [text] = tokens;
  if (tokens.length !== 1 || typeof text !== 'string') return undefined;
  const match = /^(?:([-+]?\d+)\.\.([-+]?\d+)|([a-z])\.\.([a-z]))(?:\.\.([-+]?\d+))?$/i.exec(text);
  if (!match) return undefined;
  const ends = match[1] ? [match[1], match[2]!] : [match[3]!, match[4]!];
  const [from, to] = ends.map((end) => (match[1] ? Number(end) : end.charCodeAt(0))) as [number, number];
  const step = (Math.abs(Number(match[5] ?? 1)) || 1) * (to < from ? -1 : 1);
  const width = ends.some((end) => /^-?0\d/.test(end)) ? Math.max(...ends.map((end) => end.length)) : 0;
  const length = Math.floor((to - from) / step) + 1;
  checkCount(length);
  return Array.from({ length }, (_, at): Token[] => {
    const value = from + at * step;
    if (!match[1]) return [{ type: 'text', text: String.fromCharCode(value), quoted: true }];
    return [value < 0 ? `-${String(-value).padStart(width - 1, '0')}` : String(value).padStart(width, '0')];
  });
}

/** The choices of the braces that open at `start`, and where they close. */
function choicesAt(tokens: Token[], start: number): { choices: Token[][]; end: number } | undefined {
  const choices: Token[][] = [[]];
  for (let at = start + 1, open = 1; at < tokens.length; at++) {
    const token = tokens[at]!;
    open += Number(token === '{') - Number(token === '}');
    if (open === 0) {
      const found = choices.length > 1 ? choices : sequence(choices[0]!);
      return found && { choices: found, end: at };
    }
    if (token === ',' && open === 1) choices.push([]);
    else choices.at(-1)!.push(token);
  }
  return undefined;
}

function expand(tokens: Token[], depth: number): Token[][] {
  if (depth > SHELL_NESTING_LIMIT.max)
    throw new ExpansionError(new LimitError(SHELL_NESTING_LIMIT).message, true);
  for (const [start, token] of tokens.entries()) {
    const found = token === '{' && choicesAt(tokens, start);
    if (!found) continue;
    const head = tokens.slice(0, start);
    const tails = expand(tokens.slice(found.end + 1), depth + 1);
    let count = 0;
    const middles = found.choices.flatMap((choice) => {
      const expanded = expand(choice, depth + 1);
      checkCount((count += expanded.length * tails.length));
      return expanded;
    });
    return middles.flatMap((middle) => tails.map((tail) => [...head, ...middle, ...tail]));
  }
  return [tokens];
}

export function* expandBraces({ parts }: Word): Generator<Word, void> {
  const tokens = parts.flatMap((part): Token[] =>
    part.type === 'text' && !part.quoted ? part.text.split(/([{,}])/).filter(Boolean) : [part],
  );
  for (const choice of expand(tokens, 0)) {
    const joined: Part[] = [];
    for (const token of choice) {
      if (typeof token === 'string') addText(joined, token, false);
      else joined.push(token);
    }
    if (joined.length > 0) yield makeWord(joined, 'start');
  }
}
