/*
 * A character is a code point. A byte that is not UTF-8 is the lone surrogate that `decodeName` gives it, and as in
 * GNU's tools only that same byte matches it. Where the text is bytes, those above 127 are in no class and have no case.
 */
export type CharacterTest = (code: number) => boolean;

export const ASCII_END = 128;
export const NEWLINE = 10;

export const isStrayByte: CharacterTest = (code) => code >= 0xdc80 && code <= 0xdcff;

/** The length of a character in a string. */
export const widthOf = (code: number): number => (code > 0xffff ? 2 : 1);

/** The character that ends at `at`, which must not be 0. */
export function codePointBefore(text: string, at: number): number {
  const pair = at > 1 ? text.codePointAt(at - 2)! : 0;
  return pair > 0xffff ? pair : text.charCodeAt(at - 1);
}

const LETTER = String.raw`[\p{Alphabetic}\p{Nd}]`;
const WIDE_BLANK = String.raw`\u1680\u2000-\u2006\u2008-\u200a\u205f\u3000`;
const UNPRINTABLE = String.raw`\p{Cc}\p{Cs}\p{Cn}\u2028\u2029`;

/** The members of each class within ASCII and beyond it, as in glibc's UTF-8 locales. */
const CLASSES: Readonly<Record<string, readonly [RegExp, string?]>> = {
  alnum: [/[A-Za-z0-9]/, LETTER],
  alpha: [/[A-Za-z]/, LETTER],
  blank: [/[ \t]/, `[${WIDE_BLANK}]`],
  cntrl: [/[^ -~]/, String.raw`[\p{Cc}\u2028\u2029]`],
  digit: [/[0-9]/],
  graph: [/[!-~]/, `[^${UNPRINTABLE}${WIDE_BLANK}]`],
  lower: [/[a-z]/, String.raw`\p{Lowercase}`],
  print: [/[ -~]/, `[^${UNPRINTABLE}]`],
  punct: [/[!-/:-@[-`{-~]/, `(?!${LETTER})[^${UNPRINTABLE}${WIDE_BLANK}]`],
  space: [/[ \t-\r]/, String.raw`[${WIDE_BLANK}\u2028\u2029]`],
  upper: [/[A-Z]/, String.raw`[\p{Uppercase}\p{Lt}]`],
  xdigit: [/[0-9A-Fa-f]/],
};

/** The test for a class such as `alpha`, if there is one of that name. */
export function namedClass(name: string, asciiOnly: boolean): CharacterTest | undefined {
  if (!Object.hasOwn(CLASSES, name)) return undefined;
  const [ascii, source] = CLASSES[name]!;
  let wide: RegExp | undefined;
  return (code) => {
    if (code < ASCII_END) return ascii.test(String.fromCharCode(code));
    if (asciiOnly || source === undefined) return false;
    return (wide ??= new RegExp(source, 'u')).test(String.fromCodePoint(code));
  };
}

export function wordClass(asciiOnly: boolean): CharacterTest {
  const isAlphanumeric = namedClass('alnum', asciiOnly)!;
  return (code) => code === 0x5f || isAlphanumeric(code);
}

/** One character for one, so ß stays as it is. */
export function changeCase(code: number, to: 'upper' | 'lower', asciiOnly: boolean): number {
  if (asciiOnly && code >= ASCII_END) return code;
  const character = String.fromCodePoint(code);
  const changed = to === 'upper' ? character.toUpperCase() : character.toLowerCase();
  return changed.length === character.length ? changed.codePointAt(0)! : code;
}

/** What all the cases of a letter have in common. No other letter is taken for one of ASCII. */
export function foldCase(code: number, asciiOnly: boolean): number {
  const folded = changeCase(changeCase(code, 'upper', asciiOnly), 'lower', asciiOnly);
  return folded < ASCII_END && code >= ASCII_END ? code : folded;
}

export class CharacterSet {
  /** Whether it may have members beyond ASCII. */
  readonly isWide: boolean;
  /** Its member, if it has just one. */
  readonly only: number | undefined;
  readonly #test: CharacterTest;
  /** 0 until asked, then 1 for no and 2 for yes. */
  readonly #known = new Uint8Array(ASCII_END);

  constructor(test: CharacterTest, isWide: boolean, only?: number) {
    this.#test = test;
    this.isWide = isWide;
    this.only = only;
  }

  has(code: number): boolean {
    return code < ASCII_END ? (this.#known[code] ||= this.#test(code) ? 2 : 1) === 2 : this.#test(code);
  }
}
