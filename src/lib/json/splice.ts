import type { Span } from './document.js';

export interface Edit extends Span {
  content: string;
}

const REST_OF_LINE = /(?:[ \t]*(?:\/\/[^\r\n]*|\/\*(?:(?!\*\/).)*\*\/))*[ \t]*(?=\r?\n)/y;

/** Where the line ends, if only blanks and comments follow the offset on it. */
export function endOfBareLine(text: string, offset: number): number | undefined {
  REST_OF_LINE.lastIndex = offset;
  return REST_OF_LINE.test(text) ? REST_OF_LINE.lastIndex : undefined;
}

/** The edits must not overlap. Those at one offset keep their order. */
export function applyEdits(text: string, unsorted: readonly Edit[]): string {
  const edits = unsorted.toSorted((a, b) => a.start - b.start);
  const pieces = edits.map(({ start, content }, at) => text.slice(edits[at - 1]?.end ?? 0, start) + content);
  return pieces.join('') + text.slice(edits.at(-1)?.end);
}
