/* Lays a script out anew. Its words and comments are copied, in their order: only white space is chosen. */
import { DIVIDERS, ENDS, forEachStatement, OPENERS, ROUTINES } from '../blocks.js';
import { Diagnostics } from '../diagnostics.js';
import type { File } from '../syntax/ast.js';
import { parseFile } from '../syntax/parse-file.js';
import { Source } from '../syntax/source.js';
import { liftInline, writeWords } from './layout.js';
import { Page } from './page.js';
import { readWords, type Word } from './words.js';

export interface FormatOptions {
  /** The file that messages name. Default: `<script>`. */
  name?: string | undefined;
}

/** Their conditions go on further in than their blocks, so that the two can be told apart. */
const HEADS = new Set(['If', 'ElseIf', 'While', 'For', 'Over']);

function findStatementStarts(file: File): Set<number> {
  const starts = new Set<number>();
  forEachStatement(file, ({ at }) => starts.add(at.start));
  return starts;
}

/** The words of each statement, and of each head, divider and end of a block. The last holds the file's end. */
function splitStatements(words: Word[], starts: Set<number>): Word[][] {
  const statements: Word[][] = [];
  for (const [index, word] of words.entries()) {
    const { text, offset } = word;
    const follows = words[index - 1]?.text === ';' && text !== ';';
    if (index === 0 || follows || text === '' || starts.has(offset) || DIVIDERS.has(text) || ENDS.has(text))
      statements.push([word]);
    else statements.at(-1)!.push(word);
  }
  return statements;
}

/** A record's fields stand off from their braces, unlike a value's. */
function padRecord(words: Word[]): void {
  const close = words.findLast(({ text }) => text !== ';')!;
  if (words[3]?.text === '{' && words[4] !== close) words[4]!.spaceBefore = close.spaceBefore = true;
}

/** One blank line stays where there were any, but not at a block's start or end. Routines get one on each side. */
function placeBlankLines(word: Word, before: string, closes: boolean): void {
  const lines = [...word.above, word];
  if (OPENERS.has(before) || DIVIDERS.has(before)) lines[0]!.blankBefore = false;
  if (before === 'End' || (ROUTINES.has(word.text) && before && !lines.some((line) => line.blankBefore)))
    lines[0]!.blankBefore = true;
  if (closes) word.blankBefore = false;
}

function layOut(source: Source, file: File): string {
  const page = new Page();
  const shebang = /^\s*#!.*/.exec(source.text)?.[0] ?? '';
  const words = readWords(source, shebang.length);
  if (shebang) {
    page.startLine(0);
    page.write(shebang.trimStart());
  }
  const first = words[0]!;
  if (first.trailing) first.above.unshift({ text: first.trailing, blankBefore: false });
  first.trailing = undefined;

  let [depth, before] = [0, ''];
  for (const statement of splitStatements(words, findStatementStarts(file))) {
    const word = statement[0]!;
    const closes = word.text === '' || DIVIDERS.has(word.text) || ENDS.has(word.text);
    if (closes) liftInline(word, word !== first);
    placeBlankLines(word, before, closes);
    page.writeRemarks(word, depth);
    if (word.text === '') break;
    if (word.text === 'Type') padRecord(statement);
    if (closes) depth--;
    page.startLine(depth, word.blankBefore);
    writeWords(page, statement, depth, depth + (HEADS.has(word.text) ? 2 : 1));
    if (OPENERS.has(word.text) || DIVIDERS.has(word.text)) depth++;
    before = word.text;
  }
  return page.toString();
}

/**
 * Lays a script out in the one style of `sundry run --format`. It keeps the words, the comments, a byte-order mark
 * and the first line's ending. A mistake in the syntax is a `CompileError`; names and types are not looked at.
 *
 * @example
 * formatScript('If a>1 Then Output a ;EndIf;'); // 'If a > 1 Then\n  Output a;\nEndIf;\n'
 */
export function formatScript(text: string, { name = '<script>' }: FormatOptions = {}): string {
  const source = new Source(name, text);
  const diagnostics = new Diagnostics();
  const file = parseFile(source, diagnostics, true);
  diagnostics.throwIfAny();
  const formatted = (text.startsWith('\ufeff') ? '\ufeff' : '') + layOut(source, file);
  return /^[^\n]*\r\n/.test(text) ? formatted.replaceAll('\n', '\r\n') : formatted;
}
