import { type Digest, Hash, verifyDigest } from '../../crypto/index.js';
import { openFile } from '../../io/index.js';

/** Hashes a body as it arrives. */
export class Verifier {
  readonly #expected: Digest;
  #hash: Hash;

  constructor(expected: Digest) {
    this.#expected = expected;
    this.#hash = new Hash(expected.algorithm);
  }

  reset(): void {
    this.#hash = new Hash(this.#expected.algorithm);
  }

  update(chunk: Uint8Array): void {
    this.#hash.update(chunk);
  }

  /** Takes in the first `length` bytes of a file. */
  async updateFrom(path: string, length: number, signal: AbortSignal | undefined): Promise<void> {
    let left = length;
    for await (const chunk of (await openFile(path)).chunks({ signal })) {
      this.update(chunk.subarray(0, left));
      if ((left -= chunk.length) <= 0) break;
    }
  }

  verify(subject: string): void {
    verifyDigest(this.#expected, this.#hash.digest(), subject);
  }
}
