import type { Verification } from '../../crypto/index.js';
import { errorCodeOf } from '../../errors/internal.js';
import { type ByteSink, openFile } from '../../io/index.js';

/** Takes a whole body. `finish` throws unless it is the right one, and tells who signed for it. */
export interface Check extends ByteSink {
  finish(): Promise<Verification | undefined>;
}

/** What a body must be shown to be. */
export interface Proof {
  kind: 'checksum' | 'signature';
  start(): Promise<Check>;
}

/** Whether the body was found to be the wrong one. */
export function isRejection(error: unknown): boolean {
  return ['ERR_DIGEST_MISMATCH', 'ERR_SIGNATURE'].includes(errorCodeOf(error) ?? '');
}

/** Checks a body as it arrives. One that did not all arrive now is read from the very file that is to be delivered. */
export class Verifier {
  readonly #proof: Proof;
  #check: Check | undefined;

  constructor(proof: Proof) {
    this.#proof = proof;
  }

  /** The body is about to come from its first byte. */
  async restart(): Promise<void> {
    this.#check = await this.#proof.start();
  }

  /** What has come is not the body. */
  forget(): void {
    this.#check = undefined;
  }

  update(chunk: Uint8Array): Promise<void> | undefined {
    return this.#check?.write(chunk);
  }

  async verify(path: string, signal: AbortSignal | undefined): Promise<Verification | undefined> {
    if (!this.#check) {
      await this.restart();
      for await (const chunk of (await openFile(path)).chunks({ signal })) await this.update(chunk);
    }
    return this.#check!.finish();
  }
}
