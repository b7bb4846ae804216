import type { KeyObject } from 'node:crypto';
import type { chacha20poly1305 } from '@noble/ciphers/chacha.js';
import { asBuffer } from '../../io/index.js';
import { nodeCrypto } from '../node.js';

/* ChaCha20-Poly1305: the runtime's own or, where it has none, as on Bun, a slower one in JavaScript. */

export const TAG_LENGTH = 16;

const AEAD = 'chacha20-poly1305';
const AEAD_OPTIONS = { authTagLength: TAG_LENGTH };

type Key = Uint8Array | KeyObject;

let standIn: typeof chacha20poly1305 | undefined;

/** Call it before {@link seal} or {@link open}, which cannot wait for a library to load. */
export async function prepareAead(): Promise<void> {
  try {
    nodeCrypto().createCipheriv(AEAD, new Uint8Array(32), new Uint8Array(12), AEAD_OPTIONS);
  } catch {
    standIn ??= (await import('@noble/ciphers/chacha.js')).chacha20poly1305;
  }
}

function bytesOf(key: Key): Uint8Array {
  return key instanceof Uint8Array ? key : key.export();
}

/** Returns the ciphertext and its tag. */
export function seal(key: Key, nonce: Uint8Array, plaintext: Uint8Array): [Buffer, Buffer] {
  if (standIn) {
    const sealed = asBuffer(standIn(bytesOf(key), nonce).encrypt(plaintext));
    return [sealed.subarray(0, -TAG_LENGTH), sealed.subarray(-TAG_LENGTH)];
  }
  const cipher = nodeCrypto().createCipheriv(AEAD, key, nonce, AEAD_OPTIONS);
  const ciphertext = cipher.update(plaintext);
  cipher.final();
  return [ciphertext, cipher.getAuthTag()];
}

/** Returns the plaintext only if the tag at the end of `sealed` is right. */
export function open(key: Key, nonce: Uint8Array, sealed: Uint8Array): Buffer | undefined {
  if (sealed.length < TAG_LENGTH) return undefined;
  const cipher = standIn ? undefined : nodeCrypto().createDecipheriv(AEAD, key, nonce, AEAD_OPTIONS);
  try {
    if (!cipher) return asBuffer(standIn!(bytesOf(key), nonce).decrypt(sealed));
    cipher.setAuthTag(sealed.subarray(-TAG_LENGTH));
    const plaintext = cipher.update(sealed.subarray(0, -TAG_LENGTH));
    cipher.final();
    return plaintext;
  } catch {
    return undefined;
  }
}
