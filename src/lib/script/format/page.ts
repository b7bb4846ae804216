import type { Word } from './words.js';

const WIDTH = 110;
const INDENT = '  ';

interface Line {
  depth: number;
  code: string;
  comment?: string;
}

/** The lines of a script as they are written out. */
export class Page {
  readonly #lines: Line[] = [];
  #column = 0;

  /** How many more characters the last line takes. */
  get room(): number {
    return WIDTH - this.#column;
  }

  write(text: string): void {
    this.#lines.at(-1)!.code += text;
    const lineStart = text.lastIndexOf('\n') + 1;
    this.#column = lineStart > 0 ? text.length - lineStart : this.#column + text.length;
  }

  startLine(depth: number, blankBefore = false): void {
    if (blankBefore && this.#lines.length > 0) this.#lines.push({ depth: 0, code: '' });
    this.#lines.push({ depth, code: '' });
    this.#column = depth * INDENT.length;
  }

  /** Ends the last line with the word's trailing comment, and writes those that stand above the word. */
  writeRemarks({ trailing, above }: Word, depth: number): void {
    if (trailing) this.#lines.at(-1)!.comment = trailing;
    for (const { text, blankBefore } of above) {
      this.startLine(depth, blankBefore);
      this.write(text);
    }
  }

  toString(): string {
    const runs: Line[][] = [];
    for (const line of this.#lines) {
      const run = runs.at(-1);
      if (run && alignsWith(run.at(-1)!, line)) run.push(line);
      else runs.push([line]);
    }
    return runs.map(showRun).join('');
  }
}

/** The comments that end neighbouring lines start in one column. */
function alignsWith(above: Line, line: Line): boolean {
  if (!above.comment || !line.comment || above.depth !== line.depth) return false;
  return !(above.code + above.comment + line.code).includes('\n');
}

function showRun(run: Line[]): string {
  const width = run.reduce((widest, { code }) => Math.max(widest, code.length), 0);
  const show = ({ depth, code, comment }: Line): string =>
    `${INDENT.repeat(depth)}${comment ? `${code.padEnd(width)}  ${comment}` : code}\n`;
  return run.map(show).join('');
}
