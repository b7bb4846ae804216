import {
  BadFormatError,
  DecodeError,
  LimitError,
  SundryError,
  toSundryError,
  UnsupportedError,
} from '../errors/index.js';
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
    const aboutContent = [BadFormatError, DecodeError, DecryptionError, UnsupportedError, LimitError];
    if (context && aboutContent.some((Class) => error instanceof Class))
      error.message = `${context}: ${error.message}`;
    throw error;
  }
}
