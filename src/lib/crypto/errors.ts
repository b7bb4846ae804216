import {
  BadFormatError,
  DecodeError,
  LimitError,
  SundryError,
  type SundryErrorOptions,
  toSundryError,
  UnsupportedError,
} from '../errors/index.js';
import { algorithmsOfLength, digestLength, type HashAlgorithm } from './hash/algorithms.js';
import type { Digest } from './hash/types.js';

/** The algorithms whose digests could be taken for this one's. */
export function lookalikesOf(algorithm: HashAlgorithm): HashAlgorithm[] {
  return algorithmsOfLength(digestLength(algorithm)).filter((other) => other !== algorithm);
}

function assumptionHint({ algorithm, assumed }: Digest): string | undefined {
  if (!assumed) return undefined;
  const others = lookalikesOf(algorithm);
  const ways = others.length > 0 ? `; if it is ${others.join(' or ')}, write it as ${others.at(-1)}:HEX` : '';
  return `the digest names no algorithm, so ${algorithm} was assumed${ways}`;
}

/** Data does not have the digest that it should. */
export class DigestMismatchError extends SundryError {
  override name = 'DigestMismatchError';
  override readonly code: string = 'ERR_DIGEST_MISMATCH';
  readonly expected: Digest;
  readonly actual: Digest;

  /** @param subject What was hashed, such as a quoted path. */
  constructor(subject: string, expected: Digest, actual: Digest) {
    super(`${subject} has the ${expected.algorithm} digest ${actual.hex}, not ${expected.hex}`, {
      hint: assumptionHint(expected),
    });
    this.expected = expected;
    this.actual = actual;
  }
}

export type SignatureProblem =
  'missing' | 'mismatch' | 'unknown-key' | 'expired' | 'revoked' | 'namespace' | 'weak' | 'unsigned-text';

/** Nothing shows that one of the given keys signed the data. */
export class SignatureError extends SundryError {
  override name = 'SignatureError';
  override readonly code: string = 'ERR_SIGNATURE';
  readonly problem: SignatureProblem;

  constructor(problem: SignatureProblem, message: string, options?: SundryErrorOptions) {
    super(message, options);
    this.problem = problem;
  }
}

/** Ciphertext does not decrypt: it was damaged or cut or, where a format cannot tell, the key is wrong. */
export class DecryptionError extends SundryError {
  override name = 'DecryptionError';
  override readonly code: string = 'ERR_DECRYPTION';
}

/** None of the keys or passphrases that were given fits. */
export class WrongKeyError extends DecryptionError {
  override name = 'WrongKeyError';
  override readonly code: string = 'ERR_WRONG_KEY';
}

export function passphraseNeeded(): WrongKeyError {
  return new WrongKeyError('it is encrypted with a passphrase, and none was given', {
    hint: 'use -p, --passphrase-env or --passphrase-file',
  });
}

/** @param what Follows "it is", as in "a JWE". */
export function identityNeeded(what: string, kind = ''): WrongKeyError {
  return new WrongKeyError(`it is ${what}, and no ${kind}identity was given`, {
    hint: 'give the private key with -i',
  });
}

/** Runs `work`, and starts the message of its failure with `context`, such as the file that was being read. */
export async function inContext<T>(context: string | undefined, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (thrown) {
    const error = toSundryError(thrown);
    // A system error names its file already, and an illegal argument is the caller's.
    const aboutContent = [
      BadFormatError,
      DecodeError,
      DecryptionError,
      SignatureError,
      UnsupportedError,
      LimitError,
    ];
    if (context && aboutContent.some((Class) => error instanceof Class))
      error.message = `${context}: ${error.message}`;
    throw error;
  }
}
