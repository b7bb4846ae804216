import { isAscii } from 'node:buffer';
import { decodeName } from '../../io/index.js';
import type { Encoding } from '../encoding.js';
import { type Clue, findClue } from '../pattern/clue.js';
import type { Matcher } from '../pattern/pattern.js';
import { Sieve } from '../simd.js';

/** Gives a place in the first line from `from` on that holds a clue, or -1. */
type Seek = (text: string, from: number) => number;

/** What a pattern's clue gives. */
interface Aids {
  sieve: Sieve | undefined;
  seek: Seek;
  isProof: boolean;
}

/** Below this a clue is in most lines, and looking for it is only more work. */
const LEAST_WORTH = 3;
/** Making a clue takes as long as the automaton needs for about this much. */
const SHORTEST_TEXT = 2048;
/** V8 finds up to this many characters with `memchr` on the first of them. */
const MEMCHR_LENGTH = 6;
const SAMPLE_LENGTH = 8192;
export const BEYOND_ASCII = /[^\0-\x7f]/;

/** Seeks from the literal's rarest byte on, by a sample of the text. */
function seekLiteral(literal: string, sample: Buffer): Seek {
  const counts = new Uint16Array(256);
  for (let at = 0; at < Math.min(sample.length, SAMPLE_LENGTH); at++) counts[sample[at]!]!++;
  let rarest = 0;
  for (let at = 1; at < literal.length; at++)
    if (counts[literal.charCodeAt(at)]! < counts[literal.charCodeAt(rarest)]!) rarest = at;
  const part = literal.slice(rarest, rarest + MEMCHR_LENGTH);
  return (text, from) => {
    for (let at = from + rarest; (at = text.indexOf(part, at)) >= 0; at++)
      if (text.startsWith(literal, at - rarest)) return at;
    return -1;
  };
}

function seekerOf({ literal, source }: Clue, sample: Buffer): Seek {
  if (literal) return seekLiteral(literal, sample);
  const expression = new RegExp(source, 'g');
  return (text, from) => {
    expression.lastIndex = from;
    return expression.test(text) ? expression.lastIndex - 1 : -1;
  };
}

/** Finds the lines that match, in text with a character for each byte. */
export class LineFinder {
  /** The place after the terminator of the line that was found. */
  end = 0;
  readonly #pattern: Matcher;
  readonly #encoding: Encoding;
  readonly #terminator: string;
  readonly #aids = new Map<string, Aids | undefined>();
  #seeker: Aids | undefined;
  #text = '';
  #needsDecoding = false;

  constructor(pattern: Matcher, encoding: Encoding, terminator: number) {
    this.#pattern = pattern;
    this.#encoding = encoding;
    this.#terminator = String.fromCharCode(terminator);
  }

  /** The lines of a block that may match. They are valid until the next block is sifted or counted. */
  sift(block: Buffer): Buffer {
    return block.length < SHORTEST_TEXT
      ? block
      : (this.#aidsFor(isAscii(block), block)?.sieve?.sift(block) ?? block);
  }

  /** @param text The block as a string of whole lines. */
  load(block: Buffer, text: string, isPlain: boolean): void {
    this.#text = text;
    this.#needsDecoding = !isPlain && !this.#encoding.bytes;
    this.#seeker = this.#aidsFor(isPlain, block);
  }

  #aidsFor(isPlain: boolean, sample: Buffer): Aids | undefined {
    const encoding = this.#encoding.bytes ? 'bytes' : isPlain ? 'ascii' : 'utf8';
    const { tree } = this.#pattern;
    if (tree && sample.length >= SHORTEST_TEXT && !this.#aids.has(encoding)) {
      const terminator = this.#terminator.charCodeAt(0);
      const clue = findClue(tree, { encoding, terminator });
      const { worth, isProof, fingerprints } = clue;
      const sieve = worth >= LEAST_WORTH ? new Sieve(fingerprints, terminator) : undefined;
      this.#aids.set(
        encoding,
        sieve || (isProof && worth > 0) ? { sieve, seek: seekerOf(clue, sample), isProof } : undefined,
      );
    }
    return this.#aids.get(encoding);
  }

  /** A part of the text in the pattern's characters. */
  decode(part: string): string {
    return this.#needsDecoding && BEYOND_ASCII.test(part) ? decodeName(Buffer.from(part, 'latin1')) : part;
  }

  /** The start of the first matching line from `from` on, or the end of the text. */
  next(from: number): number {
    const text = this.#text;
    const seeker = this.#seeker;
    for (let start = from; start < text.length; start = this.end) {
      const place = seeker ? seeker.seek(text, start) : start;
      if (place < 0) break;
      this.end = text.indexOf(this.#terminator, place) + 1;
      if (place > start) start = text.lastIndexOf(this.#terminator, place - 1) + 1;
      if (seeker?.isProof || this.#pattern.test(this.decode(text.slice(start, this.end - 1)))) return start;
    }
    return (this.end = text.length);
  }
}
