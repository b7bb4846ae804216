import { decodeName, encodeName } from '../../io/index.js';

const ZERO = 0x30;
const SHORT_TEXT = 32;

const viewOf = (bytes: Buffer): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** A growing buffer of UTF-8. Formats write bytes, since joining strings is most of the cost of a stream's line. */
export class TextWriter {
  #bytes: Buffer = Buffer.allocUnsafe(256);
  #view = viewOf(this.#bytes);
  #length = 0;

  get length(): number {
    return this.#length;
  }

  /** For filling what `reserve` has made room for. */
  get view(): DataView {
    return this.#view;
  }

  /** One ASCII character, by its code. */
  code(code: number): void {
    const at = this.reserve(1);
    this.#bytes[at] = code;
  }

  /** Two digits. */
  pair(value: number): void {
    const at = this.reserve(2);
    const tens = (value / 10) | 0;
    this.#bytes[at] = ZERO + tens;
    this.#bytes[at + 1] = ZERO + value - tens * 10;
  }

  /** A separator, by its code, and then two digits. */
  field(code: number, value: number): void {
    const at = this.reserve(3);
    const bytes = this.#bytes;
    const tens = (value / 10) | 0;
    bytes[at] = code;
    bytes[at + 1] = ZERO + tens;
    bytes[at + 2] = ZERO + value - tens * 10;
  }

  /** The escaped bytes of {@link decodeName} become those bytes again. */
  text(text: string): void {
    const start = this.reserve(3 * text.length);
    const bytes = this.#bytes;
    let count = 0;
    // A call into Node costs more than copying a few characters.
    if (text.length <= SHORT_TEXT)
      for (let code; count < text.length && (code = text.charCodeAt(count)) < 0x80;)
        bytes[start + count++] = code;
    if (count < text.length)
      count = text.isWellFormed() ? bytes.write(text, start) : encodeName(text).copy(bytes, start);
    this.#length = start + count;
  }

  /**
   * ASCII, eight bytes at a time, which for a line of a log is quicker than a call into Node. No eight of them are
   * a NaN, whose bits could change. It reads up to seven bytes past `end`.
   */
  copy(source: DataView, start: number, end: number): void {
    let at = this.reserve(end - start + 8);
    const view = this.#view;
    this.#length -= 8;
    for (; start + 8 <= end; start += 8, at += 8) view.setFloat64(at, source.getFloat64(start, true), true);
    view.setInt32(at, source.getInt32(start, true), true);
    view.setInt32(at + 4, source.getInt32(start + 4, true), true);
  }

  /** Goes back to an earlier length. */
  rewind(length: number): void {
    this.#length = length;
  }

  /** Removes and returns what was written from `start` on. The bytes are valid until the next write. */
  take(start = 0): Buffer {
    const bytes = this.#bytes.subarray(start, this.#length);
    this.#length = start;
    return bytes;
  }

  /** Makes room and returns where it starts. It may replace the buffer. */
  reserve(count: number): number {
    const at = this.#length;
    if ((this.#length = at + count) > this.#bytes.length)
      this.#view = viewOf((this.#bytes = Buffer.concat([this.#bytes], 2 * this.#length)));
    return at;
  }
}

export type Write<T> = (value: T, out: TextWriter) => void;

let scratch: TextWriter | undefined;

/** What `write` writes, as a string. Calls may nest. */
export function render<T>(write: Write<T>, value: T): string {
  const out = (scratch ??= new TextWriter());
  const start = out.length;
  try {
    write(value, out);
    return decodeName(out.take(start));
  } finally {
    out.rewind(start);
  }
}
