/* Fits the words of one statement to the page. */
import type { Page } from './page.js';
import type { Word } from './words.js';

interface List {
  open: Word;
  /** Each with its comma. */
  entries: Item[][];
  close: Word;
  /** On one line, without the space before it. A comment that ends a line, or a last comma, rules that out. */
  flat: string | undefined;
}

type Item = Word | List;

const OPENERS = new Set(['(', '[', '{']);
const CLOSERS = new Set([')', ']', '}']);

/** Where a line may break, from the most welcome place to the least. */
const BREAKS: readonly ((before: Word, word: Word) => boolean)[] = [
  (before) => before.text === ',',
  (_, word) => word.binary && word.text === 'Or',
  (_, word) => word.binary && word.text === 'And',
  (_, word) => word.binary && (word.text === '+' || word.text === '-'),
];

const firstWord = (item: Item): Word => ('open' in item ? item.open : item);
const lastWord = (item: Item): Word => ('open' in item ? item.close : item);
const needsNewLine = ({ trailing, above }: Word): boolean => trailing !== undefined || above.length > 0;
const spaceBefore = (word: Word): string => (word.spaceBefore || (word.inline && isTail(word)) ? ' ' : '');
const isTail = ({ text }: Word): boolean => text === ',' || text === ';' || CLOSERS.has(text);

function show(word: Word): string {
  return word.inline ? `${word.inline}${isTail(word) ? '' : ' '}${word.text}` : word.text;
}

/** The items on one line, whatever comments stand before the first. */
function flatten(items: readonly Item[]): string | undefined {
  let line = '';
  for (const item of items) {
    const text = 'open' in item ? item.flat : show(item);
    if (text === undefined || (line && needsNewLine(firstWord(item)))) return undefined;
    line += line ? spaceBefore(firstWord(item)) + text : text;
  }
  return line;
}

function splitAt(items: readonly Item[], breaks: (before: Word, word: Word) => boolean): Item[][] {
  const parts: Item[][] = [];
  for (const [index, item] of items.entries()) {
    if (index === 0 || breaks(lastWord(items[index - 1]!), firstWord(item))) parts.push([item]);
    else parts.at(-1)!.push(item);
  }
  return parts;
}

function nest(words: readonly Word[]): Item[] {
  const levels: Item[][] = [[]];
  for (const word of words) {
    if (OPENERS.has(word.text)) levels.push([]);
    levels.at(-1)!.push(word);
    if (!CLOSERS.has(word.text)) continue;
    const items = levels.pop()!;
    const flat = lastWord(items.at(-2)!).text === ',' ? undefined : flatten(items);
    levels
      .at(-1)!
      .push({ open: items[0] as Word, entries: splitAt(items.slice(1, -1), BREAKS[0]!), close: word, flat });
  }
  return levels[0]!;
}

/** @param tail How much must follow on the same line. */
function fits(text: string | undefined, room: number, tail: number): text is string {
  if (text === undefined) return false;
  const lineEnd = text.indexOf('\n');
  return lineEnd === -1 ? text.length + tail <= room : lineEnd <= room;
}

/** Starts a line for a word, below the comments that stand above it. */
function breakBefore(page: Page, word: Word, depth: number): void {
  page.writeRemarks(word, depth);
  page.startLine(depth, word.blankBefore && word.above.length > 0);
}

/** Puts on each line as many parts as fit. */
function fill(
  page: Page,
  parts: Item[][],
  depth: number,
  write: (part: Item[], depth: number) => void,
): void {
  for (const part of parts.slice(1)) {
    const word = firstWord(part[0]!);
    const joins = !needsNewLine(word) && fits(flatten(part), page.room - 1, 0);
    if (joins) page.write(' ');
    else breakBefore(page, word, depth);
    write(part, depth);
  }
}

function isNumber(entry: Item[]): boolean {
  return entry.every((item) => !('open' in item) && /^[\d,+-]/.test(item.text));
}

/** The comments before a word that closes something belong to what it closes, and so take the line above. */
export function liftInline(word: Word, mayTrail: boolean): void {
  if (word.inline === undefined) return;
  if (mayTrail && !needsNewLine(word)) word.trailing = word.inline;
  else word.above.push({ text: word.inline, blankBefore: word.blankBefore });
  word.inline = undefined;
}

function writeBrokenList(page: Page, { open, entries, close }: List, depth: number): void {
  page.write(show(open));
  const [first] = entries;
  const only = entries.length === 1 && first!.length === 1 ? first![0]! : undefined;
  if (only && 'open' in only && !needsNewLine(only.open) && !needsNewLine(close) && !close.inline) {
    writeBrokenList(page, only, depth);
    return page.write(close.text);
  }
  const numbers = open.text === '[' && entries.every(isNumber);
  for (const entry of numbers ? entries.slice(0, 1) : entries) {
    breakBefore(page, firstWord(entry[0]!), depth + 1);
    writeItems(page, entry, depth + 1);
  }
  if (numbers) fill(page, entries, depth + 1, (entry, inner) => writeItems(page, entry, inner));
  // After a comma, a comment that ends the line would come to describe the parameter before it.
  liftInline(close, !first || lastWord(entries.at(-1)!.at(-1)!).text !== ',');
  page.writeRemarks(close, depth + 1);
  page.startLine(depth);
  page.write(close.text);
}

/** The length of what follows an item, as far as the next place where the line can break. */
function measureTail(items: readonly Item[], index: number): number {
  let length = 0;
  for (let next = index + 1; next < items.length; next++) {
    const item = items[next]!;
    const word = firstWord(item);
    if (needsNewLine(word)) break;
    length += spaceBefore(word).length + show(word).split('\n', 1)[0]!.length;
    if ('open' in item || word.text.includes('\n')) break;
  }
  return length;
}

/** Writes items between which the line breaks only for a comment, and opens the lists that do not fit. */
function writeRun(page: Page, items: readonly Item[], depth: number, continued: number): void {
  let lineDepth = depth;
  for (const [index, item] of items.entries()) {
    const word = firstWord(item);
    if (index > 0 && needsNewLine(word)) breakBefore(page, word, (lineDepth = continued));
    else if (index > 0) page.write(spaceBefore(word));
    if (!('open' in item)) page.write(show(item));
    else if (fits(item.flat, item.entries.length > 0 ? page.room : Infinity, measureTail(items, index)))
      page.write(item.flat);
    else writeBrokenList(page, item, lineDepth);
  }
}

/**
 * @param depth The indentation of the line that they start on.
 * @param continued That of the lines that they go on to.
 */
function writeItems(
  page: Page,
  items: readonly Item[],
  depth: number,
  continued = depth + 1,
  rank = 0,
): void {
  const flat = flatten(items);
  if (fits(flat, page.room, 0)) return page.write(flat);
  if (rank === BREAKS.length) return writeRun(page, items, depth, continued);
  const parts = splitAt(items, BREAKS[rank]!);
  writeItems(page, parts[0]!, depth, continued, rank + 1);
  fill(page, parts, continued, (part, inner) => writeItems(page, part, inner, inner + 1, rank + 1));
}

/** Writes a statement, or the head of a block, on the line that has been started for it. */
export function writeWords(page: Page, words: readonly Word[], depth: number, continued: number): void {
  writeItems(page, nest(words), depth, continued);
}
