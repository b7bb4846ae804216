import { IllegalArgumentError } from '../../errors/index.js';
import { nodeCrypto } from '../node.js';
import { generateNativeIdentity, parseNativeIdentity } from './native.js';
import { formatOpenSshKey } from './openssh.js';
import { parseKeys, recipientOf } from './parse.js';
import { importPem } from './pem.js';
import { RsaKey } from './rsa.js';
import type { KeyOptions, KeySource } from './source.js';
import { formatSshPublicKey } from './ssh.js';

export const KEY_TYPES = ['x25519', 'hybrid', 'ed25519', 'rsa'] as const;

/** `hybrid` is ML-KEM-768 with X25519, which also resists a quantum computer. `ed25519` and `rsa` also sign. */
export type KeyType = (typeof KEY_TYPES)[number];

export interface GenerateOptions {
  /** Default: x25519. */
  type?: KeyType | undefined;
  /** For RSA. Default: 3072. */
  bits?: number | undefined;
  signal?: AbortSignal | undefined;
}

/** Both halves as text, with no newline at the end: age's strings, OpenSSH's forms for Ed25519, or PEM for RSA. */
export interface KeyPair {
  type: KeyType;
  privateKey: string;
  publicKey: string;
}

/**
 * Makes a key pair.
 *
 * @example
 * const { publicKey, privateKey } = await generateKey(); // 'age1…', 'AGE-SECRET-KEY-1…'
 */
export async function generateKey({ type = 'x25519', bits, signal }: GenerateOptions = {}): Promise<KeyPair> {
  if (!KEY_TYPES.includes(type)) throw new IllegalArgumentError(`unknown key type '${type}'`);
  if (type === 'rsa') {
    const key = await RsaKey.generate(bits, { signal });
    return { type, privateKey: key.toPem().trimEnd(), publicKey: key.publicKey().toPem().trimEnd() };
  }
  if (bits !== undefined) throw new IllegalArgumentError('only an RSA key has a choice of bits');
  if (type === 'ed25519') {
    const { privateKey } = nodeCrypto().generateKeyPairSync('ed25519', {
      publicKeyEncoding: { type: 'spki', format: 'pem' },
      privateKeyEncoding: { type: 'pkcs8', format: 'pem' },
    });
    const key = importPem(privateKey);
    return { type, privateKey: formatOpenSshKey(key), publicKey: formatSshPublicKey(key) };
  }
  const privateKey = generateNativeIdentity(type);
  return { type, privateKey, publicKey: (await parseNativeIdentity(privateKey).recipient()).text };
}

export interface PublicKeyOptions extends KeyOptions {
  /** How to write RSA keys. Default: the way that they came. */
  rsaFormat?: 'pem' | 'ssh' | undefined;
}

/** The public half of each key in a source, as a recipients file would hold it. */
export async function publicKeysOf(source: KeySource, options: PublicKeyOptions = {}): Promise<string[]> {
  const recipients = await Promise.all((await parseKeys(source, options)).map(recipientOf));
  return recipients.map(({ text, rsa }) => {
    if (!rsa || !options.rsaFormat) return text;
    return options.rsaFormat === 'ssh' ? rsa.toSsh() : rsa.toPem().trimEnd();
  });
}
