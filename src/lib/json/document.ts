import { createScanner, type JSONScanner } from 'jsonc-parser';

/** Where a value is in the text. */
export interface Span {
  start: number;
  end: number;
}

/** An item of an array, whose key is its index, or a member of an object. */
export interface Entry {
  key: string;
  /** For an item, this is empty and lies at the value's start. */
  name: Span;
  value: Span;
  /** Where the comma after it ends, if it has one. */
  commaEnd?: number;
}

/** Small strings take many times their length in memory, so they are joined as they come. */
const PIECES_IN_BLOCK = 4096;

/** JSON text that has been checked. It is read in place, so digits and order survive, and no tree is built. */
export class JsonDocument {
  readonly text: string;
  readonly #scanner: JSONScanner;

  constructor(text: string) {
    this.text = text;
    this.#scanner = createScanner(text, true);
  }

  /** The first value at or after an offset. */
  valueFrom(offset: number): Span {
    this.#scanner.setPosition(offset);
    return this.#finishValue(this.#next());
  }

  isContainer({ start }: Span): boolean {
    return this.text[start] === '{' || this.isArray({ start });
  }

  isArray({ start }: Pick<Span, 'start'>): boolean {
    return this.text[start] === '[';
  }

  entriesOf(container: Span): Entry[] {
    if (!this.isContainer(container)) return [];
    const entries: Entry[] = [];
    this.#scanner.setPosition(container.start + 1);
    for (let start = this.#next(); start < container.end - 1; start = this.#next()) {
      if (this.text[start] === ',') {
        entries.at(-1)!.commaEnd = start + 1;
      } else if (this.isArray(container)) {
        entries.push({
          key: String(entries.length),
          name: { start, end: start },
          value: this.#finishValue(start),
        });
      } else {
        const [key, end] = [this.#scanner.getTokenValue(), this.#scanner.getPosition()];
        this.#next();
        entries.push({ key, name: { start, end }, value: this.#finishValue(this.#next()) });
      }
    }
    return entries;
  }

  /** A value without its comments and trailing commas: indented by `unit`, or on one line if that is empty. */
  format({ start, end }: Span, unit: string): string {
    const blocks: string[] = [];
    let pieces: string[] = [];
    let depth = 0;
    let previous = '';
    const newLine = (): string => unit && `\n${unit.repeat(depth)}`;
    this.#scanner.setPosition(start);
    for (let at = this.#next(); at < end; at = this.#next()) {
      const token = this.text.slice(at, this.#scanner.getPosition());
      const isFirst = previous === '{' || previous === '[';
      if (token === '}' || token === ']') {
        depth--;
        pieces.push(isFirst ? token : newLine() + token);
      } else if (token === ':') {
        pieces.push(unit ? ': ' : ':');
      } else if (token !== ',') {
        pieces.push(previous === ',' ? `,${newLine()}${token}` : isFirst ? newLine() + token : token);
        if (token === '{' || token === '[') depth++;
      }
      previous = token;
      if (pieces.length < PIECES_IN_BLOCK) continue;
      blocks.push(pieces.join(''));
      pieces = [];
    }
    return blocks.concat(pieces).join('');
  }

  /** Reads a token, and returns its offset. */
  #next(): number {
    this.#scanner.scan();
    return this.#scanner.getTokenOffset();
  }

  /** Reads the rest of the value whose first token has just been read. */
  #finishValue(start: number): Span {
    let depth = 0;
    for (let at = start; ; at = this.#next()) {
      const mark = this.text[at];
      if (mark === '{' || mark === '[') depth++;
      else if (mark === '}' || mark === ']') depth--;
      if (depth === 0) return { start, end: this.#scanner.getPosition() };
    }
  }
}
