import { UnexpectedEofError } from '../../errors/index.js';
import { checkLimit } from '../../errors/internal.js';
import { SOCKET_READ_LIMIT } from '../limits.js';

/** What ended a word or a line. `\r\n` counts as `\n`. */
export type Terminator = ' ' | '\t' | '\n' | 'eof';

/** One read. It is called again as more arrives, and consumes nothing until it returns a result. */
export type Read<T> = () => T | undefined;

const TAB = 0x09;
const LF = 0x0a;
const CR = 0x0d;
const SPACE = 0x20;
const EMPTY = Buffer.alloc(0);

const isBlank = (byte: number | undefined): boolean => byte === SPACE || byte === TAB;

/** The bytes that have arrived and not been read, and the rules for cutting them up. It does no I/O. */
export class ReadBuffer {
  /** Whether the peer has sent everything. */
  ended = false;
  terminator: Terminator | undefined;
  #unread: Buffer = EMPTY;
  /** Free memory that follows `#unread` directly. Nothing handed out is ever overwritten. */
  #room = 0;

  get size(): number {
    return this.#unread.length;
  }

  push(chunk: Buffer): void {
    const { size } = this;
    if (size === 0) {
      [this.#unread, this.#room] = [chunk, 0];
      return;
    }
    if (chunk.length > this.#room) {
      // Doubling keeps a long line that comes in small packets linear.
      this.#room = size + chunk.length;
      const store = Buffer.alloc(size + this.#room);
      this.#unread = store.subarray(0, this.#unread.copy(store));
    }
    this.#unread = Buffer.from(this.#unread.buffer, this.#unread.byteOffset, size + chunk.length);
    this.#room -= chunk.copy(this.#unread, size);
  }

  /** Whatever is there, up to `most` bytes. It is empty only at the end, or when `most` is 0. */
  some(most: number): Read<Buffer> {
    return () => {
      if (this.size > 0 || most === 0) return this.#take(most);
      return this.ended ? this.#takeRest() : undefined;
    };
  }

  exactly(length: number): Read<Buffer> {
    return () => {
      if (this.size >= length) return this.#take(length);
      if (!this.ended) return undefined;
      throw new UnexpectedEofError(`the connection ended after ${this.size} of ${length} bytes`);
    };
  }

  rest(): Read<Buffer> {
    return () => {
      checkLimit(SOCKET_READ_LIMIT, this.size);
      return this.ended ? this.#takeRest() : undefined;
    };
  }

  line(): Read<Buffer> {
    let scanned = 0;
    return () => {
      const found = this.#unread.indexOf(LF, scanned);
      scanned = found === -1 ? this.size : found;
      return this.#cut(0, scanned);
    };
  }

  word(): Read<Buffer> {
    let [start, end] = [0, 0];
    return () => {
      const bytes = this.#unread;
      while (isBlank(bytes[start])) start++;
      end = Math.max(start, end);
      while (end < bytes.length && bytes[end] !== LF && !isBlank(bytes[end])) end++;
      return this.#cut(start, end);
    };
  }

  /** Finishes a word or a line whose terminator is at `end`, or is still to come when `end` is the size. */
  #cut(start: number, end: number): Buffer | undefined {
    const byte = this.#unread[end];
    const open = byte === undefined && !this.ended;
    const carriageReturn = (open || byte === LF) && this.#unread[end - 1] === CR;
    const length = end - Number(carriageReturn);
    checkLimit(SOCKET_READ_LIMIT, length);
    if (open) return undefined;
    if (byte === undefined) return this.#takeRest().subarray(start);
    this.terminator = String.fromCharCode(byte) as Terminator;
    return this.#take(end + 1).subarray(start, length);
  }

  #takeRest(): Buffer {
    this.terminator = 'eof';
    return this.#take(this.size);
  }

  #take(length: number): Buffer {
    const bytes = this.#unread;
    // An empty view would keep the whole chunk alive on an idle connection.
    this.#unread = length < bytes.length ? bytes.subarray(length) : EMPTY;
    return length < bytes.length ? bytes.subarray(0, length) : bytes;
  }
}
