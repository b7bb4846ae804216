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

class Reader {
  readonly #text: string;
  #at: number;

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
    if (this.#match(NUMBER)) {
      const digits = this.#text.slice(start, this.#at);
      const number = Number(digits);
      return String(number) === digits ? number : new WrittenNumber(digits);
    }
    const [word, value] = WORDS.find(([each]) => this.#text.startsWith(each, start)) ?? this.#fail('a value');
    this.#at += word.length;
    return value;
  }

  #readObject(): Json {
    const object = new Map<string, Json>();
    this.#at++;
    if (this.#accept('}')) return object;
    do {
      const key = this.#peek() === '"' ? this.#readString() : this.#fail('a key in double quotes');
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
    const start = this.#at++;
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
