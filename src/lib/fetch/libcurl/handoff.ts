/** Hands chunks from a callback to a loop, one at a time, so that a slow loop holds the callback back. */
export class Handoff implements AsyncIterable<Uint8Array> {
  #buffer = Buffer.alloc(0);
  #offered: { chunk: Uint8Array; release(): void } | undefined;
  #ending: { error: Error | undefined } | undefined;
  #wake: (() => void) | undefined;
  readonly #onLeave: () => void;

  /** @param onLeave Called when the loop ends, for whatever reason. */
  constructor(onLeave: () => void) {
    this.#onLeave = onLeave;
  }

  /**
   * Resolves when the loop asks for the next chunk. The bytes are copied because, after an abort, the loop may
   * still be writing them out while libcurl's thread fills their place for another transfer.
   */
  give(bytes: Buffer): Promise<void> {
    if (this.#buffer.length < bytes.length)
      this.#buffer = Buffer.allocUnsafeSlow(2 ** Math.ceil(Math.log2(bytes.length)));
    const chunk = this.#buffer.subarray(0, bytes.copy(this.#buffer));
    return new Promise((release) => {
      this.#offered = { chunk, release };
      this.#wake?.();
    });
  }

  /** Only the first call counts. */
  end(error?: Error): void {
    this.#ending ??= { error };
    this.#wake?.();
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Uint8Array, void> {
    try {
      while (!this.#ending) {
        const offered = this.#offered;
        this.#offered = undefined;
        if (offered) {
          yield offered.chunk;
          offered.release();
        } else await new Promise<void>((resolve) => (this.#wake = resolve));
      }
      if (this.#ending.error) throw this.#ending.error;
    } finally {
      this.#onLeave();
    }
  }
}
