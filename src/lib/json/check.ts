import { printParseErrorCode, visit } from 'jsonc-parser';
import { checkLimit } from '../errors/internal.js';
import { JsonSyntaxError } from './errors.js';
import { JSON_NESTING_LIMIT } from './limits.js';

export interface CheckOptions {
  /** What messages call the text, such as a quoted path. */
  label?: string | undefined;
  /** Refuse comments and trailing commas. */
  strict?: boolean | undefined;
  /** Take further documents, each starting on a new line. */
  lines?: boolean | undefined;
}

const PROBLEMS: Readonly<Record<string, string>> = {
  InvalidSymbol: 'this is not JSON',
  InvalidNumberFormat: 'the number is not valid',
  PropertyNameExpected: 'expected a name in double quotes',
  ValueExpected: 'expected a value',
  ColonExpected: "expected ':'",
  CommaExpected: "expected ','",
  CloseBraceExpected: "expected '}'",
  CloseBracketExpected: "expected ']'",
  EndOfFileExpected: 'expected nothing more',
  InvalidCommentToken: 'a comment is not allowed',
  UnexpectedEndOfComment: 'the comment is not closed',
  UnexpectedEndOfString: 'the text in quotes is not closed',
  UnexpectedEndOfNumber: 'the number is not complete',
  InvalidUnicode: 'a \\u needs four hex digits',
  InvalidEscapeCharacter: 'a backslash escapes nothing: write \\\\ for one',
  InvalidCharacter: 'a control character in quotes must be escaped',
};

/** Ends the visit of one document at the start of the next. */
const NEXT_DOCUMENT = new Error();

/** Throws at the first mistake, and otherwise returns the offset of each document. */
export function checkJson(text: string, { label, strict, lines }: CheckOptions = {}): number[] {
  const starts = [0];
  let depth = 0;
  const open = (): void => checkLimit(JSON_NESTING_LIMIT, ++depth, label);
  const close = (): void => void depth--;
  const onError = (error: number, offset: number, _length: number, _line: number, column: number): never => {
    const at = starts.at(-1)! + offset;
    const name = printParseErrorCode(error);
    if (!lines || name !== 'EndOfFileExpected' || offset === column || text.slice(at - column, at).trim())
      throw new JsonSyntaxError(text, at, PROBLEMS[name] ?? name, label);
    starts.push(at);
    throw NEXT_DOCUMENT;
  };
  const visitor = { onObjectBegin: open, onArrayBegin: open, onObjectEnd: close, onArrayEnd: close, onError };
  for (;;) {
    try {
      visit(text.slice(starts.at(-1)), visitor, { disallowComments: strict, allowTrailingComma: !strict });
      return starts;
    } catch (error) {
      if (error !== NEXT_DOCUMENT) throw error;
    }
  }
}
