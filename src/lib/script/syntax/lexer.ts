import type { Diagnostics } from '../diagnostics.js';
import type { Source, Span } from './source.js';

/**
 * This list is closed: a word added to it would break the scripts that use it as a name. Other words, such
 * as `From` and `Parallel`, are special only where the grammar expects them.
 */
export const KEYWORDS: ReadonlySet<string> = new Set(
  `And As Begin Break Catch Const Continue Do Else ElseIf End EndFor EndIf EndOver EndTry EndWhile False
   Finally For Function If Include Mod Not Or Output Over Program Ref Return Shape Then Throw True Try Type
   While`.split(/\s+/),
);

export interface Token extends Span {
  /** `fixed` is a keyword or a symbol. A `bad` token has been reported. */
  kind: 'name' | 'fixed' | 'number' | 'text' | 'time' | 'bad' | 'end';
  /** For a text or a time, what stands between the quotes. */
  text: string;
  /** The comments between the token before and this one. */
  comments: Span[] | undefined;
}

const ASCII_NAME = /[A-Za-z_]\w*/y;
const NUMBER = /0[xX][\da-fA-F]+|\d+(?:_\d+)*(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const SYMBOL = /:=|->|=>|<>|<=|>=|==|!=|&&|\|\||\/[/*]|[+\-*/]=|[^]/uy;
const SYMBOLS = new Set(':= -> => <> <= >= + - * / ^ = < > ( ) [ ] { } , ; .'.split(' '));
const SPACE = /\s*/y;
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t', '"': '"', '\\': '\\' };

const COMMENT_HINT = 'write a comment as [= … =]';
const QUOTE_HINT = 'put text between straight double quotes';
/** Habits from other languages and from word processors. */
const FOREIGN: Readonly<Record<string, string>> = {
  '==': "compare with '='",
  '!=': "compare with '<>'",
  '&&': "write 'And'",
  '||': "write 'Or'",
  '!': "write 'Not'",
  '%': "write 'Mod'",
  '+=': 'write it as x := x + 1',
  '-=': 'write it as x := x - 1',
  '*=': 'write it as x := x * 2',
  '/=': 'write it as x := x / 2',
  '//': COMMENT_HINT,
  '/*': COMMENT_HINT,
  '#': COMMENT_HINT,
  '“': QUOTE_HINT,
  '‘': QUOTE_HINT,
};

/** Hands out a file's tokens one at a time. */
export class Lexer {
  readonly #source: Source;
  readonly #text: string;
  readonly #diagnostics: Diagnostics;
  #at = 0;
  #comments: Span[] | undefined;

  constructor(source: Source, diagnostics: Diagnostics) {
    this.#source = source;
    this.#text = source.text;
    this.#diagnostics = diagnostics;
    this.#match(/\s*#!.*/y);
  }

  next(): Token {
    this.#comments = undefined;
    for (this.#match(SPACE); this.#text.startsWith('[=', this.#at); this.#match(SPACE)) {
      const start = this.#at;
      if (!this.#skipComment()) return this.#refuse(start, 'this comment never ends', "close it with '=]'");
      (this.#comments ??= []).push(this.#spanFrom(start));
    }
    const start = this.#at;
    const first = this.#text[start];
    if (first === undefined) return this.#token('end', start, '');
    if (first === '"') return this.#readText();
    if (first === "'") return this.#readTime();
    if (this.#matchName()) {
      const word = this.#text.slice(start, this.#at);
      return this.#token(KEYWORDS.has(word) ? 'fixed' : 'name', start, word);
    }
    if (this.#match(NUMBER)) {
      if (!this.#matchName()) return this.#token('number', start);
      const written = this.#text.slice(start, this.#at);
      return this.#refuse(start, `'${written}' is not a number`, 'write it as 42, 1.5, 2e6, 1_000 or 0xFF');
    }
    this.#match(SYMBOL);
    const symbol = this.#text.slice(start, this.#at);
    if (SYMBOLS.has(symbol)) return this.#token('fixed', start, symbol);
    const hint = FOREIGN[symbol];
    if (hint === COMMENT_HINT) this.#at = this.#lineEnd();
    if (hint === QUOTE_HINT) this.#match(/[^\u201d\u2019\n]*[\u201d\u2019]/y);
    if (symbol.isWellFormed()) return this.#refuse(start, `unexpected '${symbol}'`, hint);
    return this.#refuse(start, 'this byte is not UTF-8', 'save the script as UTF-8');
  }

  #match(pattern: RegExp): boolean {
    pattern.lastIndex = this.#at;
    if (!pattern.test(this.#text)) return false;
    this.#at = pattern.lastIndex;
    return true;
  }

  /** The Unicode patterns take milliseconds to compile, so they wait for a character that needs them. */
  #matchName(): boolean {
    const started = this.#match(ASCII_NAME);
    if (!(this.#text.charCodeAt(this.#at) > 0x7f)) return started;
    return this.#match(new RegExp(`${started ? '' : '\\p{L}'}\\p{ID_Continue}*`, 'uy'));
  }

  /** Comments nest, so that code with comments in it can be commented out. */
  #skipComment(): boolean {
    const marks = /\[=|=\]/g;
    marks.lastIndex = this.#at;
    for (let depth = 0, mark; (mark = marks.exec(this.#text));) {
      depth += mark[0] === '[=' ? 1 : -1;
      this.#at = marks.lastIndex;
      if (depth === 0) return true;
    }
    this.#at = this.#text.length;
    return false;
  }

  #readText(): Token {
    const start = this.#at++;
    let value = '';
    for (;;) {
      const plain = this.#at;
      this.#match(/[^"\\\n]*/y);
      const piece = this.#text.slice(plain, this.#at);
      if (!piece.isWellFormed())
        this.#diagnostics.report(this.#spanFrom(plain), 'this text is not UTF-8', 'save the script as UTF-8');
      value += piece;
      if (this.#match(/"/y)) return this.#token('text', start, value);
      if (this.#text[this.#at] !== '\\')
        return this.#refuse(
          start,
          'this text never ends',
          'close it with " on this line; \\n is a line break',
        );
      value += this.#readEscape();
    }
  }

  #readEscape(): string {
    const start = this.#at;
    if (this.#match(/\\u\{[\da-fA-F]{1,6}\}/y)) {
      const code = parseInt(this.#text.slice(start + 3, this.#at - 1), 16);
      if (code <= 0x10ffff && (code < 0xd800 || code > 0xdfff)) return String.fromCodePoint(code);
    } else {
      this.#match(/\\.?/uy);
    }
    const written = this.#text.slice(start, this.#at);
    const escaped = ESCAPES[written.slice(1)];
    if (escaped === undefined) {
      const hint = 'write a backslash as \\\\; the other escapes are \\" \\n \\r \\t and \\u{263A}';
      this.#diagnostics.report(this.#spanFrom(start), `unknown escape '${written}'`, hint);
    }
    return escaped ?? '';
  }

  #readTime(): Token {
    const start = this.#at;
    if (this.#match(/'[^'\n]*'/y))
      return this.#token('time', start, this.#text.slice(start + 1, this.#at - 1));
    this.#at = this.#lineEnd();
    return this.#refuse(start, 'this time never ends', "close it with ' on this line");
  }

  #lineEnd(): number {
    const newline = this.#text.indexOf('\n', this.#at);
    return newline === -1 ? this.#text.length : newline;
  }

  #spanFrom(start: number): Span {
    return { source: this.#source, start, end: this.#at };
  }

  #token(kind: Token['kind'], start: number, text = this.#text.slice(start, this.#at)): Token {
    return { source: this.#source, start, end: this.#at, kind, text, comments: this.#comments };
  }

  #refuse(start: number, message: string, hint: string | undefined): Token {
    this.#diagnostics.report(this.#spanFrom(start), message, hint);
    return this.#token('bad', start);
  }
}
