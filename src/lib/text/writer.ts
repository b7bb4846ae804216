import type { ByteSink } from '../io/index.js';
import type { Encoding } from './encoding.js';

/** Below this, Node's pool of small buffers serves. */
const SHORTEST_TEXT = 4096;
const BUFFER_BYTES = 2 ** 20;
const WIDEST_CHARACTER = 3;

/** Writes text to a sink through one buffer. A new one for each write would cost more than most filters' work. */
export class TextWriter {
  readonly #sink: ByteSink;
  readonly #encoding: Encoding;
  #buffer: Buffer | undefined;

  constructor(sink: ByteSink, encoding: Encoding) {
    this.#sink = sink;
    this.#encoding = encoding;
  }

  async write(text: string): Promise<void> {
    if (text === '') return;
    const { bytes } = this.#encoding;
    const fits = text.length >= SHORTEST_TEXT && text.length * (bytes ? 1 : WIDEST_CHARACTER) <= BUFFER_BYTES;
    if (!fits || !(bytes || text.isWellFormed())) return this.#sink.write(this.#encoding.encode(text));
    const buffer = (this.#buffer ??= Buffer.allocUnsafe(BUFFER_BYTES));
    await this.#sink.write(buffer.subarray(0, buffer.write(text, bytes ? 'latin1' : 'utf8')));
  }
}
