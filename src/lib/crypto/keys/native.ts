import { bech32 } from '@scure/base';
import { BadFormatError } from '../../errors/index.js';
import { hybridRecipientOf, unwrapHybrid } from '../age/hybrid.js';
import type { Identity, Recipient } from '../age/types.js';
import { POINT_LENGTH, Scalar, unwrapX25519, wrapX25519 } from '../age/x25519.js';
import { randomBytes } from '../random.js';
import { unsupportedKeyType } from './ssh.js';

/* age's own keys, which are Bech32 with a prefix for each type. */

const SECRET_PREFIXES = { x25519: 'age-secret-key-', hybrid: 'age-secret-key-pq-' };
const SECRET_LENGTH = 32;
const PUBLIC_LENGTHS: Readonly<Record<string, number>> = {
  age: POINT_LENGTH,
  age1pq: 1216,
  age1tag: 33,
  age1tagpq: 1249,
};

/** The package's own error is dropped, since it quotes the key. */
function decode(text: string): { prefix: string; bytes: Uint8Array } {
  const decoded = bech32.decodeUnsafe(text, false);
  const bytes = decoded && bech32.fromWordsUnsafe(decoded.words);
  if (!bytes) throw new BadFormatError('the age key is mistyped or cut short');
  return { prefix: decoded.prefix, bytes };
}

function checkLength(bytes: Uint8Array, length: number): void {
  if (bytes.length !== length) throw new BadFormatError('the age key has the wrong length');
}

function x25519Recipient(point: Uint8Array): Recipient {
  return { text: bech32.encodeFromBytes('age', point), wrap: (fileKey) => wrapX25519(fileKey, point) };
}

export function isPostQuantum({ text }: Recipient): boolean {
  return /^age1(tag)?pq1/.test(text);
}

export function parseNativeRecipient(text: string): Recipient {
  const { prefix, bytes } = decode(text);
  if (!Object.hasOwn(PUBLIC_LENGTHS, prefix)) throw unsupportedKeyType(`${prefix} (an age plugin)`);
  checkLength(bytes, PUBLIC_LENGTHS[prefix]!);
  return prefix === 'age' ? x25519Recipient(bytes) : { text: text.toLowerCase() };
}

export function parseNativeIdentity(typed: string): Identity {
  const text = typed.toUpperCase();
  const { prefix, bytes } = decode(text);
  if (!Object.values(SECRET_PREFIXES).includes(prefix)) throw unsupportedKeyType(`${prefix} (an age plugin)`);
  checkLength(bytes, SECRET_LENGTH);
  if (prefix === SECRET_PREFIXES.hybrid) {
    return {
      recipient: async () => ({ text: await hybridRecipientOf(text) }),
      unwrap: (header) => unwrapHybrid(header, text),
    };
  }
  const scalar = new Scalar(bytes);
  return { recipient: () => x25519Recipient(scalar.point), unwrap: (header) => unwrapX25519(header, scalar) };
}

export function generateNativeIdentity(type: keyof typeof SECRET_PREFIXES): string {
  return bech32.encodeFromBytes(SECRET_PREFIXES[type], randomBytes(SECRET_LENGTH)).toUpperCase();
}
