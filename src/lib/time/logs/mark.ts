import type { ByteSource } from '../../io/index.js';

const MARK_BYTES = 3;

/** Notes the byte-order mark that decoding takes off a source, so that the output can be saved the same way. */
export class MarkKeeper {
  #head = Buffer.alloc(0);
  #started = false;

  async *watch(source: ByteSource): AsyncGenerator<Uint8Array, void> {
    for await (const chunk of source) {
      if (this.#head.length < MARK_BYTES)
        this.#head = Buffer.concat([this.#head, chunk.subarray(0, MARK_BYTES)]);
      yield chunk;
    }
  }

  /** Puts the next piece of UTF-8 output into the source's encoding. */
  restore(utf8: Buffer): Buffer {
    const mark = /^(efbbbf|fffe|feff)/.exec(this.#head.toString('hex'))?.[0];
    if (!mark) return utf8;
    let bytes = mark === 'efbbbf' ? utf8 : Buffer.from(utf8.toString(), 'utf16le');
    if (mark === 'feff') bytes.swap16();
    if (!this.#started) bytes = Buffer.concat([Buffer.from(mark, 'hex'), bytes]);
    this.#started = true;
    return bytes;
  }
}
