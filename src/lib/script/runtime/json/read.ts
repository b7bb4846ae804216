/* `JSON.parse` reorders keys and drops digits, and jsonc-parser, which keeps both, takes six times as long. */
import { BadFormatError, InsufficientCapacityError } from '../../../errors/index.js';
import { isStackOverflow } from '../failure.js';
import { type Json, NULL, WrittenNumber } from './value.js';

const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const PLAIN = /[^"\\\0-\x1f]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;
const WORDS = [
  ['true', true],
  ['false', false],
  ['null', NULL],
] as const;

const [QUOTE, BACKSLASH, ZERO] = [0x22, 0x5c, 0x30];
/** A pattern is quicker than a loop from about this length on. */
const SHORT_STRING = 32;
/** Any number of so many digits is exact. */
const SAFE_DIGITS = 15;

class Reader {
  readonly #text: string;
  #at: number;
  /** Keys by a hash of their characters. They repeat, and a known one needs no new string and no new hash in a Map. */
  readonly #keys = new Array<string>(256).fill('');

  constructor(text: string) {
    this.#text = text;
    this.#at = text.startsWith('\ufeff') ? 1 : 0;
  }

  readDocument(): Json {
    const json = this.#readValue();
    return this.#peek() === undefined ? json : this.#fail('nothing more');
  }

  #readValue(): Json {
    const first = this.#peek();
    if (first === '"') return this.#readString();
    if (first === '{') return this.#readObject();
    if (first === '[') return this.#readArray();
    const start = this.#at;
    const whole = this.#readWhole();
    if (whole >= 0) return whole;
    if (first !== 't' && first !== 'f' && this.#match(NUMBER)) {
      const digits = this.#text.slice(start, this.#at);
      const number = Number(digits);
      return String(number) === digits ? number : new WrittenNumber(digits);
    }
    const word = WORDS[first === 't' ? 0 : first === 'f' ? 1 : 2];
    if (!this.#text.startsWith(word[0], start)) this.#fail('a value');
    this.#at += word[0].length;
    return word[1];
  }

  /** Reads a short whole number with no sign, or gives -1 and reads nothing. */
  #readWhole(): number {
    const text = this.#text;
    const start = this.#at;
    let number = 0;
    let at = start;
    let code = text.charCodeAt(at);
    for (; code >= ZERO && code <= ZERO + 9; code = text.charCodeAt(++at)) number = 10 * number + code - ZERO;
    const goesOn = code === 0x2e || (code | 0x20) === 0x65;
    if (at === start || at - start > SAFE_DIGITS || goesOn || (at - start > 1 && text[start] === '0'))
      return -1;
    this.#at = at;
    return number;
  }

  /** Where a short string with no escape has its closing quote, or -1. */
  #findPlainEnd(): number {
    const text = this.#text;
    for (let at = this.#at + 1, end = Math.min(at + SHORT_STRING, text.length); at < end; at++) {
      const code = text.charCodeAt(at);
      if (code === QUOTE) return at;
      if (code === BACKSLASH || code < 0x20) break;
    }
    return -1;
  }

  #readKey(): string {
    const text = this.#text;
    const start = this.#at + 1;
    const end = this.#findPlainEnd();
    if (end === -1) return this.#readString();
    this.#at = end + 1;
    const slot = (31 * text.charCodeAt(start) + 7 * text.charCodeAt(end - 1) + end - start) & 255;
    const known = this.#keys[slot]!;
    if (known.length === end - start && text.startsWith(known, start)) return known;
    return (this.#keys[slot] = text.slice(start, end));
  }

  #readObject(): Json {
    const object = new Map<string, Json>();
    this.#at++;
    if (this.#accept('}')) return object;
    do {
      const key = this.#peek() === '"' ? this.#readKey() : this.#fail('a key in double quotes');
      if (!this.#accept(':')) this.#fail("':'");
      object.set(key, this.#readValue());
    } while (this.#accept(','));
    return this.#accept('}') ? object : this.#fail("',' or '}'");
  }

  #readArray(): Json {
    const items: Json[] = [];
    this.#at++;
    if (this.#accept(']')) return items;
    do items.push(this.#readValue());
    while (this.#accept(','));
    return this.#accept(']') ? items : this.#fail("',' or ']'");
  }

  #readString(): string {
    const plainEnd = this.#findPlainEnd();
    const start = this.#at++;
    if (plainEnd !== -1) return this.#text.slice(start + 1, (this.#at = plainEnd + 1) - 1);
    let escaped = false;
    for (this.#match(PLAIN); this.#text[this.#at] !== '"'; this.#match(PLAIN)) {
      escaped = this.#match(ESCAPE);
      if (!escaped)
        this.#fail(this.#text[this.#at] === '\\' ? 'an escape such as \\n or \\\\' : 'the closing quote');
    }
    const end = this.#at++;
    return escaped
      ? (JSON.parse(this.#text.slice(start, end + 1)) as string)
      : this.#text.slice(start + 1, end);
  }

  /** The next character that is not white space. */
  #peek(): string | undefined {
    const text = this.#text;
    let at = this.#at;
    for (let code; (code = text.charCodeAt(at)) === 0x20 || code === 0x0a || code === 0x0d || code === 0x09;)
      at++;
    return text[(this.#at = at)];
  }

  #accept(character: string): boolean {
    const seen = this.#peek() === character;
    if (seen) this.#at++;
    return seen;
  }

  #match(pattern: RegExp): boolean {
    pattern.lastIndex = this.#at;
    const matched = pattern.test(this.#text);
    if (matched) this.#at = pattern.lastIndex;
    return matched;
  }

  #fail(wanted: string): never {
    const before = this.#text.slice(0, this.#at);
    const line = before.length - before.replaceAll('\n', '').length + 1;
    const column =
      before.slice(before.lastIndexOf('\n') + 1).replace(/^\ufeff|[\udc00-\udfff]/g, '').length + 1;
    const next = /^(?:\w+|\\?.)/su.exec(this.#text.slice(this.#at, this.#at + 20))?.[0];
    const found = next === undefined ? 'the end' : /^[\r\n]/.test(next) ? 'a line break' : `'${next}'`;
    const hint =
      next === '/'
        ? 'JSON has no comments'
        : /^[\]}]$/.test(next ?? '') && before.trimEnd().endsWith(',')
          ? 'remove the comma before it'
          : undefined;
    throw new BadFormatError(
      `the text is not JSON: expected ${wanted} at line ${line}, column ${column}, found ${found}`,
      { hint },
    );
  }
}

export function parseJson(text: string): Json {
  try {
    return new Reader(text).readDocument();
  } catch (cause) {
    if (!isStackOverflow(cause)) throw cause;
    throw new InsufficientCapacityError('', { reason: 'the JSON is nested too deeply', cause });
  }
}
