/* The lines of a `.env` file. */
import { BadFormatError } from '../../errors/index.js';
import { parseValue, plainValue, type Value } from './value.js';

export interface DotenvFile {
  text: string;
  /** What messages call it, such as a quoted path. */
  label?: string | undefined;
}

/** One `NAME=VALUE`. */
export interface Assignment extends Value {
  readonly name: string;
  /** For messages: the file's label and the line's number. They never quote a value. */
  readonly place: string;
}

export const NAME = String.raw`[\p{L}\p{N}_.-]+`;
export const LITERAL_HINT = String.raw`for the text itself, put the value in single quotes or write \$`;

const BLANK = String.raw`[^\S\n]`;
const LINE_END = String.raw`${BLANK}*(?:#[^\n]*)?(?:\n|$)`;
const EMPTY_LINE = new RegExp(LINE_END, 'y');
const ASSIGNMENT = new RegExp(`${BLANK}*(?:export${BLANK}+)?(${NAME})(?:${BLANK}*=|:(?=${BLANK}))`, 'uy');
const OPENING_QUOTE = new RegExp(`${BLANK}*(["'\`])`, 'y');

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

function endOfLine(text: string, at: number): number {
  const end = text.indexOf('\n', at);
  return end === -1 ? text.length : end;
}

/** Where the quote that opens just before `start` closes, with only a comment after it. Otherwise -1. */
function findClosingQuote(text: string, start: number, quote: string): number {
  let close = start;
  while (close < text.length && text[close] !== quote) close += quote === '"' && text[close] === '\\' ? 2 : 1;
  if (close < text.length && matchAt(EMPTY_LINE, text, close + 1)) return close;
  // People also write "{"a": 1}" and "C:\folder\".
  const last = text.lastIndexOf(quote, endOfLine(text, start));
  return last >= start && matchAt(EMPTY_LINE, text, last + 1) ? last : -1;
}

export function readAssignments({ text: source, label }: DotenvFile, expand: boolean): Assignment[] {
  const text = source.replace(/\r{1,2}\n|\r/g, '\n');
  const assignments: Assignment[] = [];
  for (let at = 0, line = 1; at < text.length; at = endOfLine(text, at) + 1, line++) {
    if (matchAt(EMPTY_LINE, text, at)) continue;
    const place = `${label ? `${label}, ` : ''}line ${line}`;
    const mistake = (problem: string, hint?: string): BadFormatError =>
      new BadFormatError(`${place}: ${problem}`, { hint });
    const assignment = matchAt(ASSIGNMENT, text, at);
    if (!assignment) throw mistake('expected NAME=VALUE');
    at += assignment[0].length;
    const [opening = '', quote] = matchAt(OPENING_QUOTE, text, at) ?? [];
    let written: string;
    if (quote) {
      const start = at + opening.length;
      at = findClosingQuote(text, start, quote);
      if (at === -1) throw mistake('the quote is not closed at the end of a line');
      written = text.slice(start, at);
      line += written.split('\n').length - 1;
    } else {
      written = text.slice(at, endOfLine(text, at)).split(/\s#/, 1)[0]!.trim();
    }
    if (written.includes('\0')) throw mistake('a value cannot hold a NUL character');
    if (!written.isWellFormed()) throw mistake('the value is not UTF-8; save the file as that');
    const value = quote && quote !== '"' ? plainValue(written) : parseValue(written, quote === '"', expand);
    if (!value)
      throw mistake(
        'a ${…} is not closed, or is not ${NAME} with an optional :-, -, :+, +, :? or ?',
        LITERAL_HINT,
      );
    assignments.push({ name: assignment[1]!, place, ...value });
  }
  return assignments;
}
