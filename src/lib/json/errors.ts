import { BadFormatError, SundryError } from '../errors/index.js';

/** The text is not JSON. */
export class JsonSyntaxError extends BadFormatError {
  override name = 'JsonSyntaxError';
  override readonly code: string = 'ERR_JSON_SYNTAX';
  /** Both count from 1. */
  readonly line: number;
  readonly column: number;

  /** @internal */
  constructor(text: string, offset: number, problem: string, label: string | undefined) {
    const lines = text.slice(0, offset).split('\n');
    const column = lines.at(-1)!.length + 1;
    super(`${label ? `${label}, ` : ''}line ${lines.length}, column ${column}: ${problem}`);
    this.line = lines.length;
    this.column = column;
  }
}

/** The document has nothing at a path, or no place for something there. */
export class JsonPathError extends SundryError {
  override name = 'JsonPathError';
  override readonly code: string = 'ERR_JSON_PATH';
}
