import type { TextWriter } from '../format/writer.js';
import { compileLarge, type Search } from '../parse/grammar/compile.js';
import { MARKS, toPlain } from '../parse/tidy.js';
import { findChange } from '../zones/resolve.js';
import { lineEndOf } from './blocks.js';
import { RecentStamp } from './recent.js';

/** The most characters of a timestamp that come before the sign of its clock. */
const LONGEST_LEAD = 80;

/** No timestamp has these before its clock, so one that follows them is not the tail of a longer one. */
const OPENERS = '["\'=<|>';

function hasDigit(codes: Uint8Array, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if ((codes[at]! - 0x30) >>> 0 <= 9) return true;
  return false;
}

/** Steps through the timestamps in the blocks of a text, and keeps count of its lines. */
export class StampFinder {
  /** The block as it was written. */
  written = '';
  /** The same without direction marks and odd spaces. All places count in this. */
  text = '';
  /** The low byte of each of its characters, which is quicker to read and, for ASCII, to copy. */
  #codes = Buffer.alloc(0);
  start = 0;
  end = 0;
  /** The number of the line that has the timestamp, from 1. */
  line = 1;
  lineStart = 0;
  /** Past the line's end. */
  #nextLineStart = 0;
  /** The log's last timestamp. One that is like it is found, and read, without the grammar. */
  readonly recent = new RecentStamp();
  /** Whether `recent` has read this one. */
  isRecent = false;
  readonly #compile: (flag: 'g' | 'y') => RegExp;
  #anywhere: RegExp | undefined;
  #here: RegExp | undefined;
  readonly #sign: RegExp | undefined;
  #lineEnd = '\n';
  #ascii: DataView | undefined;
  /** For each direction mark, the place that it came before. */
  #marks: number[] = [];
  /** Where the search goes on. */
  #from = 0;
  /** From the last timestamp's start to its sign. */
  #lead = 0;

  constructor({ syntax, ignoresCase, sign }: Search) {
    this.#compile = (flag) => compileLarge(syntax, `${flag}m${ignoresCase ? 'i' : ''}`);
    this.#sign = sign === undefined ? undefined : new RegExp(sign, 'g');
  }

  /** Goes on to the next block, once `next` has come to the end of this one. */
  load(written: string): void {
    const isAscii = Buffer.byteLength(written) === written.length;
    const text = (this.text = isAscii ? written : toPlain(written));
    this.written = written;
    this.#marks =
      text.length === written.length
        ? []
        : Array.from(written.matchAll(MARKS), ({ index }, count) => index - count);
    if (this.#codes.length <= text.length) this.#codes = Buffer.allocUnsafeSlow(2 * text.length + 1);
    // What an earlier block left must not pass for the rest of this one.
    this.#codes[this.#codes.write(text, 'latin1')] = 0;
    this.#ascii = isAscii ? new DataView(this.#codes.buffer) : undefined;
    this.#lineEnd = lineEndOf(text);
    this.start = this.end = this.#from = this.lineStart = 0;
    this.#findLineEnd();
  }

  /** Where a place is in the block as it was written: before any marks that stand there. */
  toWritten(place: number): number {
    const marks = this.#marks;
    return marks.length === 0
      ? place
      : place + findChange(-1, marks.length, (index) => marks[index]! >= place);
  }

  /** Writes a part of the block as it was written. */
  copy(start: number, end: number, out: TextWriter): void {
    if (this.#ascii) out.copy(this.#ascii, start, end);
    else if (start < end) out.text(this.written.slice(start, end));
  }

  /** Passes over the rest of the line. */
  skipLine(): void {
    this.#from = Math.min(this.#nextLineStart, this.text.length);
  }

  /** The usual case of `skipLine` and `next` in one step: the next line starts with a timestamp like the last. */
  nextLineIsRecent(): boolean {
    const start = this.#nextLineStart;
    const end = start < this.text.length ? this.recent.match(this.#codes, start) : 0;
    if (end === 0 || !this.recent.isClosedAt(this.#codes, end)) return false;
    this.line++;
    this.start = this.lineStart = start;
    this.end = this.#from = end;
    this.#nextLineStart = this.text.indexOf(this.#lineEnd, end) + 1 || this.text.length + 1;
    return (this.isRecent = true);
  }

  /** Returns false at the end of the block. */
  next(): boolean {
    let from = this.#from;
    const sign = this.#sign;
    if (!sign) return this.#search(from);
    // Most logs start each line with a timestamp.
    const nextLine = this.#nextLineStart;
    if (from === 0 && this.#matchAt(0)) return true;
    if (
      this.start === this.lineStart &&
      nextLine < this.text.length &&
      !hasDigit(this.#codes, from, nextLine) &&
      this.#matchAt(nextLine)
    )
      return true;

    sign.lastIndex = from;
    if (!sign.test(this.text)) return this.#finish();
    const signEnd = sign.lastIndex;
    this.#reach(signEnd - 1);
    from = Math.max(from, this.lineStart, signEnd - LONGEST_LEAD);
    const likely = signEnd - this.#lead;
    const isOpen = likely === from || (likely > from && OPENERS.includes(this.text[likely - 1]!));
    if (isOpen && this.#matchAt(likely)) return true;
    if (!this.#search(from)) return false;
    this.#lead = Math.max(0, signEnd - this.start);
    return true;
  }

  #matchAt(start: number): boolean {
    const { recent } = this;
    const codes = this.#codes;
    const end = recent.match(codes, start);
    if (end > 0 && recent.isClosedAt(codes, end)) return this.#take(start, end, true);
    const here = (this.#here ??= this.#compile('y'));
    here.lastIndex = start;
    if (!here.test(this.text)) return false;
    if (here.lastIndex === end) recent.learnClosing(this.text, end);
    return this.#take(start, here.lastIndex, here.lastIndex === end);
  }

  #search(from: number): boolean {
    const anywhere = (this.#anywhere ??= this.#compile('g'));
    anywhere.lastIndex = from;
    const match = anywhere.exec(this.text);
    if (!match) return this.#finish();
    this.#take(
      match.index,
      anywhere.lastIndex,
      this.recent.match(this.#codes, match.index) === anywhere.lastIndex && match[0] !== '',
    );
    // A format may match nothing at all, which must not hold the search up.
    if (match[0] === '') this.#from++;
    return true;
  }

  #take(start: number, end: number, isRecent: boolean): true {
    this.isRecent = isRecent;
    this.#reach(start);
    this.start = start;
    this.end = this.#from = end;
    return true;
  }

  #finish(): false {
    this.#reach((this.#from = this.text.length));
    return false;
  }

  #reach(place: number): void {
    for (; this.#nextLineStart <= place; this.line++) {
      this.lineStart = this.#nextLineStart;
      this.#findLineEnd();
    }
  }

  #findLineEnd(): void {
    this.#nextLineStart = this.text.indexOf(this.#lineEnd, this.lineStart) + 1 || this.text.length + 1;
  }
}
