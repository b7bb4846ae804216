import { Pacer } from '../../fs/internal.js';
import { asBuffer } from '../../io/index.js';
import { cutShort } from '../errors.js';
import type { ReadContext } from './member.js';

/** Reads a stream by counts of bytes. What it returns is valid until the next call. */
export class ByteReader {
  /** The bytes consumed so far. */
  position = 0;
  readonly #chunks: AsyncIterator<Uint8Array>;
  readonly #label: string;
  readonly #pacer: Pacer;
  #chunk: Buffer = Buffer.alloc(0);
  #offset = 0;

  constructor(chunks: AsyncIterator<Uint8Array>, { label, signal }: ReadContext) {
    this.#chunks = chunks;
    this.#label = label;
    this.#pacer = new Pacer(signal);
  }

  /** Exactly `length` bytes. */
  async read(length: number): Promise<Buffer> {
    if (this.#chunk.length - this.#offset >= length) return this.#take(length);
    const whole = Buffer.allocUnsafe(length);
    let filled = 0;
    for await (const piece of this.pieces(length)) filled += piece.copy(whole, filled);
    return whole;
  }

  /** Exactly `length` bytes, as they come. */
  async *pieces(length: number): AsyncGenerator<Buffer, void> {
    for (const end = this.position + length; this.position < end;) {
      if (this.#offset === this.#chunk.length) await this.#demand();
      yield this.#take(end - this.position);
    }
  }

  async skipTo(position: number): Promise<void> {
    while (this.position < position) {
      if (this.#offset === this.#chunk.length) await this.#demand();
      this.#take(position - this.position);
    }
  }

  async drain(): Promise<void> {
    while (await this.#refill());
  }

  #take(most: number): Buffer {
    const piece = this.#chunk.subarray(this.#offset, this.#offset + most);
    this.#offset += piece.length;
    this.position += piece.length;
    return piece;
  }

  async #demand(): Promise<void> {
    if (!(await this.#refill())) throw cutShort(this.#label);
  }

  async #refill(): Promise<boolean> {
    if (this.#pacer.due) await this.#pacer.breathe();
    const next = await this.#chunks.next();
    if (next.done) return false;
    this.#chunk = asBuffer(next.value);
    this.#offset = 0;
    return true;
  }
}
