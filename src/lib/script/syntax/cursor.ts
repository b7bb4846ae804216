import { didYouMean } from '../../errors/internal.js';
import type { Diagnostics } from '../diagnostics.js';
import { NESTING_LIMIT } from '../limits.js';
import type { Name } from './ast.js';
import { KEYWORDS, Lexer, type Token } from './lexer.js';
import { joinSpans, type Source, type Span } from './source.js';

/** Unwinds the parser to where it can go on. The mistake has been reported. */
class Mistake extends Error {}

/** The parser's place in the tokens. */
export class Cursor {
  readonly diagnostics: Diagnostics;
  token: Token;
  previous: Token;
  /** The words that will close the blocks that are open, innermost last. */
  readonly closers: (readonly string[])[] = [];
  /** The last `If` that followed an `Else` on its line, which is the likely cause of a missing `EndIf`. */
  elseIf: Token | undefined;
  readonly #lexer: Lexer;
  #ahead: Token[] = [];
  #depth = 0;

  constructor(source: Source, diagnostics: Diagnostics) {
    this.diagnostics = diagnostics;
    this.#lexer = new Lexer(source, diagnostics);
    this.previous = this.token = this.#lexer.next();
  }

  advance(): Token {
    this.previous = this.token;
    this.token = this.#ahead.shift() ?? this.#lexer.next();
    return this.previous;
  }

  peek(distance: number): Token {
    while (this.#ahead.length < distance) this.#ahead.push(this.#lexer.next());
    return this.#ahead[distance - 1]!;
  }

  /** Whether a token is this keyword, symbol or plain word. */
  sees(text: string, token = this.token): boolean {
    return token.text === text && (token.kind === 'fixed' || token.kind === 'name');
  }

  seesAny(texts: readonly string[]): boolean {
    return texts.some((text) => this.sees(text));
  }

  get atEnd(): boolean {
    return this.token.kind === 'end';
  }

  get atLineStart(): boolean {
    return this.token.source.text.slice(this.previous.end, this.token.start).includes('\n');
  }

  accept(text: string): boolean {
    const seen = this.sees(text);
    if (seen) this.advance();
    return seen;
  }

  expect(text: string, hint?: string): Token {
    if (this.sees(text)) return this.advance();
    const near = this.token.kind === 'name' ? didYouMean(this.token.text, [text]) : undefined;
    return this.failExpecting(`'${text}'`, /^\w/.test(text) ? (near ?? hint) : hint);
  }

  expectName(what: string): Name {
    if (this.token.kind === 'name') return { text: this.token.text, at: this.advance() };
    const reserved = this.token.kind === 'fixed' && KEYWORDS.has(this.token.text);
    return this.failExpecting(what, reserved ? `'${this.token.text}' is a keyword` : undefined);
  }

  /** A `;` that is missing at the end of a line is reported there, and parsing goes on as if it stood. */
  expectSemicolon(): void {
    if (this.accept(';') || this.atEnd) return;
    if (!this.atLineStart) this.failExpecting("';'");
    const { source, end } = this.previous;
    this.diagnostics.report({ source, start: end, end }, "missing ';'", "every statement ends with ';'");
  }

  /** Items between commas, up to and including `closer`. A last comma is allowed. */
  list<T>(closer: string, parseItem: () => T): T[] {
    const items: T[] = [];
    while (!this.accept(closer)) {
      items.push(parseItem());
      if (!this.accept(',') && !this.sees(closer)) this.failExpecting(`',' or '${closer}'`);
    }
    return items;
  }

  /** Parses the tokens that lie within the one just passed, and then goes on after it. */
  inside<T>(tokens: readonly Token[], parse: () => T): T {
    const outer = [this.previous, this.token, this.#ahead] as const;
    [this.token, this.#ahead] = [tokens[0]!, tokens.slice(1)];
    try {
      return parse();
    } finally {
      [this.previous, this.token, this.#ahead] = outer;
    }
  }

  spanFrom(start: Span): Span {
    return joinSpans(start, this.previous);
  }

  nested<T>(parse: () => T): T {
    if (++this.#depth > NESTING_LIMIT.max)
      this.diagnostics.stopAtLimit(this.token, NESTING_LIMIT, 'move a part into a variable or a routine');
    try {
      return parse();
    } finally {
      this.#depth--;
    }
  }

  fail(at: Span, message: string, hint?: string): never {
    this.diagnostics.report(at, message, hint);
    throw new Mistake();
  }

  failExpecting(what: string, hint?: string): never {
    this.reportExpecting(what, hint);
    throw new Mistake();
  }

  reportExpecting(what: string, hint?: string): void {
    const { source, start, end } = this.token;
    if (this.previous.kind === 'bad') return;
    const at = this.atEnd ? { source, start: this.previous.end, end: this.previous.end } : this.token;
    const found = this.atEnd
      ? 'the end of the script'
      : `'${source.text.slice(start, Math.min(end, start + 40))}'`;
    this.diagnostics.report(at, `expected ${what}, found ${found}`, hint);
  }

  /** Parses, and after a mistake skips tokens until `canResume`, so that the next mistake is found too. */
  recover<T>(parse: () => T, canResume: () => boolean): T | undefined {
    try {
      return parse();
    } catch (error) {
      if (!(error instanceof Mistake)) throw error;
      while (!this.atEnd && !canResume()) this.advance();
      return undefined;
    }
  }
}
