import { SundryError } from '../errors/index.js';
import type { Digest } from './hash/digest.js';

/** Data does not have the digest that it should. */
export class DigestMismatchError extends SundryError {
  override name = 'DigestMismatchError';
  override readonly code: string = 'ERR_DIGEST_MISMATCH';
  readonly expected: Digest;
  readonly actual: Digest;

  /** @param subject What was hashed, such as a quoted path. */
  constructor(subject: string, expected: Digest, actual: Digest) {
    super(`${subject} has the ${expected.algorithm} digest ${actual.hex}, not ${expected.hex}`);
    this.expected = expected;
    this.actual = actual;
  }
}
