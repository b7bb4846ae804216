/** One file's text, which can say where an offset is. */
export class Source {
  readonly name: string;
  readonly text: string;
  #lineStarts: number[] | undefined;

  constructor(name: string, text: string) {
    this.name = name;
    this.text = text.replace(/^\ufeff/, '').replace(/\r+\n?/g, '\n');
  }

  /** The line that holds an offset: its number from 1, and where it starts. */
  findLine(offset: number): { line: number; start: number } {
    const starts = (this.#lineStarts ??= [
      0,
      ...[...this.text.matchAll(/\n/g)].map(({ index }) => index + 1),
    ]);
    let [low, high] = [0, starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle]! <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, start: starts[low]! };
  }
}

export interface Span {
  readonly source: Source;
  readonly start: number;
  readonly end: number;
}

/** A stretch of one line of a script. Lines and columns count from 1, and columns count characters. */
export interface SourceLocation {
  file: string;
  line: number;
  column: number;
  /** How many characters of the line it covers, at least 1. */
  length: number;
  /** The whole line. */
  text: string;
}

export function joinSpans(first: Span, last: Span): Span {
  return { source: first.source, start: first.start, end: last.end };
}

export function locate({ source, start, end }: Span): SourceLocation {
  const { line, start: lineStart } = source.findLine(start);
  const newline = source.text.indexOf('\n', start);
  const lineEnd = newline === -1 ? source.text.length : newline;
  const count = (from: number, to: number): number => [...source.text.slice(from, to)].length;
  return {
    file: source.name,
    line,
    column: count(lineStart, start) + 1,
    length: Math.max(1, count(start, Math.min(end, lineEnd))),
    text: source.text.slice(lineStart, lineEnd),
  };
}
