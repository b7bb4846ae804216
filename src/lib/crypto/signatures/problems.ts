import type { KeyObject } from 'node:crypto';
import { SignatureError } from '../errors.js';

const MIN_RSA_BITS = 2048;

export function mismatch(): SignatureError {
  return new SignatureError('mismatch', 'the signature does not match', {
    hint: 'the data has changed since it was signed, or the signature is for another file',
  });
}

export function unknownKey(kind: string, fingerprint: string): SignatureError {
  return new SignatureError(
    'unknown-key',
    `it is signed by the ${kind} key ${fingerprint}, which is not among the given keys`,
  );
}

export const RENEWAL_HINT = 'if its owner has extended it, get a current copy';

export function expired(what: string, date: Date): SignatureError {
  return new SignatureError('expired', `${what} expired on ${dayOf(date)}`, { hint: RENEWAL_HINT });
}

export function revoked(what: string): SignatureError {
  return new SignatureError('revoked', `${what} is revoked`);
}

export function weakHash(name: string): SignatureError {
  return new SignatureError('weak', `the signature uses ${name}, which can be forged`);
}

export function dayOf(date: Date): string {
  return date.toISOString().slice(0, 10);
}

/** The times between which a key may be used. */
export interface Validity {
  from?: Date | undefined;
  until?: Date | undefined;
}

export function checkValidity(what: string, { from, until }: Validity): void {
  const now = new Date();
  if (until && now > until) throw expired(what, until);
  if (from && now < from) throw new SignatureError('expired', `${what} is not valid until ${dayOf(from)}`);
}

export function checkStrength(key: KeyObject): void {
  const bits = key.asymmetricKeyDetails?.modulusLength;
  if (bits !== undefined && bits < MIN_RSA_BITS)
    throw new SignatureError('weak', `an RSA key of ${bits} bits is too weak`);
}

/** Of several failures, the one that says most: that a given key's signature is refused, before one that fits nothing. */
export function mostTelling(failures: readonly unknown[]): unknown {
  const rankOf = (error: unknown): number =>
    error instanceof SignatureError ? ({ mismatch: 1, 'unknown-key': 3 }[error.problem as string] ?? 0) : 2;
  return failures.toSorted((a, b) => rankOf(a) - rankOf(b))[0];
}
