import type { KeyObject } from 'node:crypto';
import { type Bytes, toBuffer } from '../bytes.js';
import { nodeCrypto } from '../node.js';

export const FILE_KEY_LENGTH = 16;
export const TAG_LENGTH = 16;
export const WRAPPED_KEY_LENGTH = FILE_KEY_LENGTH + TAG_LENGTH;

const AEAD = 'chacha20-poly1305';
const AEAD_OPTIONS = { authTagLength: TAG_LENGTH };
const ZERO_NONCE = new Uint8Array(12);

/** HKDF-SHA-256, for 32 bytes. */
export function deriveKey(secret: Bytes, salt: Bytes, label: string): Buffer {
  return Buffer.from(nodeCrypto().hkdfSync('sha256', toBuffer(secret), toBuffer(salt), label, 32));
}

/** Returns the ciphertext and its tag. */
export function seal(
  key: Uint8Array | KeyObject,
  nonce: Uint8Array,
  plaintext: Uint8Array,
): [Buffer, Buffer] {
  const cipher = nodeCrypto().createCipheriv(AEAD, key, nonce, AEAD_OPTIONS);
  const ciphertext = cipher.update(plaintext);
  cipher.final();
  return [ciphertext, cipher.getAuthTag()];
}

/** Returns the plaintext only if the tag at the end of `sealed` is right. */
export function open(key: Uint8Array | KeyObject, nonce: Uint8Array, sealed: Uint8Array): Buffer | undefined {
  if (sealed.length < TAG_LENGTH) return undefined;
  const cipher = nodeCrypto().createDecipheriv(AEAD, key, nonce, AEAD_OPTIONS);
  cipher.setAuthTag(sealed.subarray(-TAG_LENGTH));
  const plaintext = cipher.update(sealed.subarray(0, -TAG_LENGTH));
  try {
    cipher.final();
    return plaintext;
  } catch {
    return undefined;
  }
}

/** The nonce is zero, so `key` must serve only this once. */
export function wrapFileKey(key: Uint8Array, fileKey: Uint8Array): Buffer {
  return Buffer.concat(seal(key, ZERO_NONCE, fileKey));
}

export function unwrapFileKey(key: Uint8Array, body: Uint8Array): Buffer | undefined {
  return open(key, ZERO_NONCE, body);
}
