import type { Diagnostics } from '../diagnostics.js';
import { NESTING_LIMIT } from '../limits.js';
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
  kind: 'name' | 'fixed' | 'number' | 'text' | 'interpolation' | 'time' | 'bad' | 'end';
  /** For a text or a time, what stands between the quotes. */
  text: string;
  /** Of an interpolation: its plain texts, and between them the tokens after each `{`, up to and with its `}`. */
  pieces?: (string | Token[])[];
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
  $: 'put a value into a text as in $"{count} files", and read the environment with Env("NAME")',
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
  #openInterpolations = 0;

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
    if (first === '`') return this.#readRawText();
    if (this.#text.startsWith('$"', start)) return this.#readInterpolation();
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

  /** Moves over characters that stand for themselves. */
  #readPlain(pattern: RegExp): string {
    const start = this.#at;
    this.#match(pattern);
    const piece = this.#text.slice(start, this.#at);
    if (!piece.isWellFormed())
      this.#diagnostics.report(this.#spanFrom(start), 'this text is not UTF-8', 'save the script as UTF-8');
    return piece;
  }

  /** Moves over plain characters and the escapes between them. */
  #readEscaped(plain: RegExp): string {
    let value = this.#readPlain(plain);
    while (this.#text[this.#at] === '\\') value += this.#readEscape() + this.#readPlain(plain);
    return value;
  }

  #readText(): Token {
    const start = this.#at++;
    const value = this.#readEscaped(/[^"\\\n]*/y);
    return this.#match(/"/y) ? this.#token('text', start, value) : this.#refuseEndless(start);
  }

  #refuseEndless(start: number): Token {
    const hint =
      'close it with " on this line; \\n is a line break, and a text between backticks may span lines';
    return this.#refuse(start, 'this text never ends', hint);
  }

  #readRawText(): Token {
    const start = this.#at++;
    const value = this.#readPlain(/[^`]*/y);
    if (this.#match(/`/y)) return this.#token('text', start, value);
    return this.#refuse(start, 'this text never ends', 'close it with `');
  }

  #readInterpolation(): Token {
    const [start, comments] = [this.#at, this.#comments];
    const pieces: (string | Token[])[] = [];
    let plain = '';
    for (this.#at += 2; ;) {
      plain += this.#readEscaped(/[^"\\\n{}]*/y);
      const at = this.#at;
      if (this.#match(/\{\{|\}\}/y)) {
        plain += this.#text[at];
      } else if (this.#match(/\}/y)) {
        this.#diagnostics.report(
          this.#spanFrom(at),
          "this '}' closes nothing",
          'for the brace itself, write }}',
        );
      } else if (this.#match(/\{/y)) {
        const tokens = this.#readHole();
        if (!tokens)
          return this.#refuse(at, "this '{' is not closed on its line", 'for the brace itself, write {{');
        pieces.push(plain, tokens);
        plain = '';
      } else {
        this.#comments = comments;
        if (!this.#match(/"/y)) return this.#refuseEndless(start);
        return { ...this.#token('interpolation', start), pieces: [...pieces, plain] };
      }
    }
  }

  /** The tokens up to the `}` that matches. If that is not on this line, the rest of the line is skipped. */
  #readHole(): Token[] | undefined {
    const lineEnd = this.#lineEnd();
    if (++this.#openInterpolations > NESTING_LIMIT.max)
      this.#diagnostics.stopAtLimit(
        this.#spanFrom(this.#at - 1),
        NESTING_LIMIT,
        'move a part into a variable',
      );
    const tokens: Token[] = [];
    let depth = 1;
    // With no brace ahead, the quote that was meant to close the text would be taken to open another.
    for (let brace = -1; depth > 0;) {
      if (brace < this.#at) brace = this.#text.indexOf('}', this.#at);
      if (brace === -1 || brace > lineEnd) break;
      const token = this.next();
      if (token.end > lineEnd) break;
      if (token.kind === 'fixed') depth += Number(token.text === '{') - Number(token.text === '}');
      tokens.push(token);
    }
    this.#openInterpolations--;
    if (depth === 0) return tokens;
    this.#at = lineEnd;
    return undefined;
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
      const hint = /[{}]/.test(written)
        ? 'in $"…", write a brace twice'
        : 'write a backslash as \\\\, or the text between backticks; the other escapes are \\" \\n \\r \\t and \\u{263A}';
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
