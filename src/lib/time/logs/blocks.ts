import { isAscii } from 'node:buffer';
import { toSundryError } from '../../errors/index.js';
import { checkLimit } from '../../errors/internal.js';
import { type ByteSource, decodeName, encodeName, LINE_LIMIT, peek, readTextChunks } from '../../io/index.js';
import { type Codes, makeCodes, viewCodes } from '../codes.js';

const LF = 0x0a;
const CR = 0x0d;
const SNIFFED_BYTES = 2;
/** While blocks are needed as strings they are kept this small, so that the strings are collected young. */
const TEXT_BLOCK_BYTES = 64 * 1024;

/** Whole lines. Lines that are read as bytes need no string, and making one for each block would busy the collector. */
export class Block {
  /** The same as bytes, if it came as ASCII. They are valid until the next block is asked for. */
  readonly ascii: Codes | undefined;
  readonly length: number;
  readonly lineEnd: '\n' | '\r';
  #text: string | undefined;

  constructor(content: string | { ascii: Codes; length: number }) {
    this.length = content.length;
    if (typeof content === 'string') this.#text = content;
    else this.ascii = content.ascii;
    const isCr = !this.endsWithLf && !this.text.includes('\n') && this.text.includes('\r');
    this.lineEnd = isCr ? '\r' : '\n';
  }

  get text(): string {
    return (this.#text ??= this.ascii!.bytes.toString('latin1', 0, this.length));
  }

  get hasText(): boolean {
    return this.#text !== undefined;
  }

  get endsWithLf(): boolean {
    return this.ascii ? this.ascii.bytes[this.length - 1] === LF : this.text.endsWith('\n');
  }

  /** Past the end of the line that has this place. A last line without an end counts as if it had one. */
  nextLineStart(from: number): number {
    if (this.#text !== undefined) return this.#text.indexOf(this.lineEnd, from) + 1 || this.length + 1;
    if (from >= this.length) return this.length + 1;
    // Without a string the block ends with LF, so this stops. It looks at four bytes at a time.
    const { view } = this.ascii!;
    for (let at = from; ; at += 4) {
      const others = view.getInt32(at, true) ^ 0x0a0a0a0a;
      const found = ((others - 0x01010101) | 0) & ~others & 0x80808080;
      if (found !== 0) return at + 4 - (Math.clz32(found & -found) >> 3);
    }
  }
}

/** Past the last CR that is known not to be the start of a CRLF. */
function endOfCrLines(bytes: Buffer): number {
  let end = bytes.length;
  while (bytes[end - 1] === CR) end--;
  return end > 0 ? bytes.lastIndexOf(CR, end - 1) + 1 : 0;
}

/** Text that starts as ASCII has no mark and is no UTF-16, so it needs no decoder. */
async function* toUtf8(bytes: ByteSource): AsyncGenerator<Uint8Array, void> {
  const { head, source } = await peek(bytes, SNIFFED_BYTES);
  if (head.every((byte) => byte > 0 && byte < 0x80)) return void (yield* source);
  // A chunk of UTF-16 may end between the halves of a character.
  let half = '';
  for await (const piece of readTextChunks(source)) {
    const text = half + piece;
    half = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : '';
    yield encodeName(text.slice(0, text.length - half.length));
  }
  yield encodeName(half);
}

function toBlock({ bytes: all }: Codes, start: number, end: number): Block {
  const bytes = all.subarray(start, end);
  return new Block(
    isAscii(bytes) ? { ascii: viewCodes(all.subarray(start)), length: end - start } : decodeName(bytes),
  );
}

/** The limit counts characters, of which there are no more than bytes. */
function checkLine(bytes: Buffer, length: number): void {
  if (length > LINE_LIMIT.max) checkLimit(LINE_LIMIT, decodeName(bytes.subarray(0, length)).length);
}

/**
 * Yields text that ends where a line does, as soon as it arrives. Line ends stay as they are. A CR alone is one
 * until an LF shows that it only moves the cursor.
 */
export async function* readBlocks(source: ByteSource): AsyncGenerator<Block, void> {
  let [codes, open, hasLf] = [makeCodes(0), 0, false];
  let [needsText, size] = [true, 0];
  try {
    for await (const chunk of toUtf8(source)) {
      const length = open + chunk.length;
      if (length > codes.capacity)
        codes = makeCodes(length + Math.max(open, length >> 3), codes.bytes.subarray(0, open));
      codes.bytes.set(chunk, open);
      const fresh = codes.bytes.subarray(open, length);
      hasLf ||= fresh.includes(LF);
      const end = hasLf ? fresh.lastIndexOf(LF) + 1 : endOfCrLines(fresh);
      checkLine(codes.bytes, end > 0 ? open + fresh.indexOf(hasLf ? LF : CR) : length);
      if (end > 0) {
        for (let start = 0, whole = open + end; start < whole; start += size) {
          const cut = needsText && hasLf ? codes.bytes.indexOf(LF, start + TEXT_BLOCK_BYTES) + 1 : 0;
          size = (cut > 0 && cut < whole ? cut : whole) - start;
          const block = toBlock(codes, start, start + size);
          yield block;
          needsText = block.hasText;
        }
        codes.bytes.copyWithin(0, open + end, length);
      }
      open = end > 0 ? chunk.length - end : length;
    }
  } catch (error) {
    throw toSundryError(error, 'cannot read the log');
  }
  // What an earlier block left must not pass for the rest of this one.
  codes.bytes[open] = 0;
  if (open > 0) yield toBlock(codes, 0, open);
}
