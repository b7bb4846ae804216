import { type Digest, DigestMismatchError, Hash, verifyDigest } from '../../crypto/index.js';
import { type ByteSource, openFile } from '../../io/index.js';

/** What a body must be shown to be. */
export interface Proof {
  digest: Digest;
}

/** Whether the body was whole, and was found to be the wrong one. */
export function isRejection(error: unknown): boolean {
  return error instanceof DigestMismatchError;
}

async function* readFrom(path: string, start: number, signal: AbortSignal | undefined): ByteSource {
  let unwanted = start;
  for await (const chunk of (await openFile(path)).chunks({ signal })) {
    if (unwanted < chunk.length) yield chunk.subarray(unwanted);
    unwanted = Math.max(0, unwanted - chunk.length);
  }
}

/** Hashes a body as it arrives. One that did not all arrive now is read from the very file that is to be delivered. */
export class Verifier {
  readonly #proof: Proof;
  readonly #subject: string;
  #hash: Hash | undefined;

  constructor(proof: Proof, subject: string) {
    this.#proof = proof;
    this.#subject = subject;
  }

  /** The body is about to come from its first byte. */
  restart(): void {
    this.#hash = new Hash(this.#proof.digest.algorithm);
  }

  /** What has come is not the body. */
  forget(): void {
    this.#hash = undefined;
  }

  update(chunk: Uint8Array): void {
    this.#hash?.update(chunk);
  }

  /** @param start Where the body starts in the file. */
  async verify(path: string, start: number, signal: AbortSignal | undefined): Promise<object> {
    if (!this.#hash) {
      this.restart();
      for await (const chunk of readFrom(path, start, signal)) this.update(chunk);
    }
    verifyDigest(this.#proof.digest, this.#hash!.digest(), this.#subject);
    return {};
  }
}
