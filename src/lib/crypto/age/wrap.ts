import { type Bytes, toBuffer } from '../bytes.js';
import { nodeCrypto } from '../node.js';
import { open, seal, TAG_LENGTH } from './aead.js';

export const FILE_KEY_LENGTH = 16;
export const WRAPPED_KEY_LENGTH = FILE_KEY_LENGTH + TAG_LENGTH;

const ZERO_NONCE = new Uint8Array(12);

/** HKDF-SHA-256, for 32 bytes. */
export function deriveKey(secret: Bytes, salt: Bytes, label: string): Buffer {
  return Buffer.from(nodeCrypto().hkdfSync('sha256', toBuffer(secret), toBuffer(salt), label, 32));
}

/** The nonce is zero, so `key` must serve only this once. */
export function wrapFileKey(key: Uint8Array, fileKey: Uint8Array): Buffer {
  return Buffer.concat(seal(key, ZERO_NONCE, fileKey));
}

export function unwrapFileKey(key: Uint8Array, body: Uint8Array): Buffer | undefined {
  return open(key, ZERO_NONCE, body);
}
