/* The tokens of a script, each with the comments and the space that go before it. */
import { Diagnostics } from '../diagnostics.js';
import { Lexer, type Token } from '../syntax/lexer.js';
import type { Source } from '../syntax/source.js';

/** Comments that share a line. */
export interface Remark {
  text: string;
  blankBefore: boolean;
}

export interface Word {
  /** Where it starts in the source. */
  offset: number;
  /** As it is written. The word for the end of the file is empty. */
  text: string;
  spaceBefore: boolean;
  /** Whether it is an operator between two values. */
  binary: boolean;
  /** The comments that end the line of the word before. */
  trailing: string | undefined;
  /** The comments on lines of their own. */
  above: Remark[];
  /** The comments before it on its own line. */
  inline: string | undefined;
  /** Whether a blank line stands above its own line. */
  blankBefore: boolean;
}

/** Names that are keywords where they follow a value. */
const SOFT_KEYWORDS = new Set(['From', 'To', 'Step', 'Parallel', 'Rotate', 'Scale']);
const VALUE_ENDS = new Set([')', ']', '}', 'True', 'False']);
const OPERATORS = new Set('+ - * / ^ Mod = <> < <= > >= And Or'.split(' '));
const TIGHT_BEFORE = new Set([',', ';', '.', ')', ']', '}']);
const TIGHT_AFTER = new Set(['(', '[', '{', '.']);
const TAKE_PARAMETERS = new Set(['Program', 'Function', 'Shape']);

/** A comment that spans lines ends its last one, so whether a gap has a line break in it never changes. */
function sortComments(
  { source, start, comments = [] }: Token,
  gapStart: number,
): Pick<Word, 'trailing' | 'above' | 'inline' | 'blankBefore'> {
  const lines: Remark[] = [{ text: '', blankBefore: false }];
  let [at, spansLines] = [gapStart, false];
  const crossTo = (offset: number): void => {
    const breaks = source.text.slice(at, offset).split('\n').length - 1;
    if (breaks > 0 || (spansLines && offset === start)) lines.push({ text: '', blankBefore: breaks > 1 });
    if (breaks > 0) spansLines = false;
  };
  for (const comment of comments) {
    crossTo(comment.start);
    const text = source.text.slice(comment.start, comment.end);
    const line = lines.at(-1)!;
    line.text += line.text ? ` ${text}` : text;
    spansLines ||= text.includes('\n');
    at = comment.end;
  }
  crossTo(start);
  const own = lines.pop()!;
  return {
    trailing: lines[0]?.text || undefined,
    above: lines.slice(1),
    inline: own.text || undefined,
    blankBefore: own.blankBefore,
  };
}

/** The words of a source that has no mistake in its syntax, from `start`, which is after any `#!` line. */
export function readWords(source: Source, start: number): Word[] {
  const lexer = new Lexer(source, new Diagnostics());
  const words: Word[] = [];
  let [gapStart, afterValue, afterSign, inHeading] = [start, false, false, false];
  for (;;) {
    const token = lexer.next();
    const text = source.text.slice(token.start, token.end);
    const before = words.at(-1)?.text ?? '';
    const opensSuffix = (text === '(' || text === '[') && (afterValue || TAKE_PARAMETERS.has(before));
    const tight = afterSign || opensSuffix || TIGHT_BEFORE.has(text) || TIGHT_AFTER.has(before);
    const binary = afterValue && OPERATORS.has(text);
    words.push({ offset: token.start, text, spaceBefore: !tight, binary, ...sortComments(token, gapStart) });
    if (token.kind === 'end') return words;

    inHeading = text === 'Function' || (inHeading && text !== '(');
    afterSign = !afterValue && (text === '-' || text === '+');
    const softKeyword: boolean = afterValue && !inHeading && SOFT_KEYWORDS.has(text);
    afterValue = token.kind === 'fixed' ? VALUE_ENDS.has(text) : !softKeyword;
    gapStart = token.end;
  }
}
