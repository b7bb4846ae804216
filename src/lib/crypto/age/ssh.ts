import type { KeyObject } from 'node:crypto';
import { BadFormatError } from '../../errors/index.js';
import { attempt } from '../../errors/internal.js';
import { encodeBase64 } from '../bytes.js';
import { hash } from '../hash/hash.js';
import { checkRsaSize, RsaKey } from '../keys/rsa.js';
import { encodeSshPublicKey, formatSshPublicKey, jwkBytes } from '../keys/ssh.js';
import { nodeCrypto } from '../node.js';
import { type Header, type Stanza, stanzasOfType } from './header.js';
import type { Identity, Recipient } from './types.js';
import { deriveKey, FILE_KEY_LENGTH, WRAPPED_KEY_LENGTH } from './wrap.js';
import { type Agreement, POINT_LENGTH, Scalar, unwrapWithScalar, wrapForPoint } from './x25519.js';

const ED25519_LABEL = 'age-encryption.org/v1/ssh-ed25519';

/** Each stanza names its key by this. */
function fingerprintOf(key: KeyObject): string {
  return encodeBase64(hash('sha256', encodeSshPublicKey(key)).subarray(0, 4), false);
}

function agreementOf(key: KeyObject): Agreement {
  return { label: ED25519_LABEL, tweak: new Scalar(deriveKey('', encodeSshPublicKey(key), ED25519_LABEL)) };
}

function oaep(key: KeyObject): { key: KeyObject; oaepHash: string; oaepLabel: Buffer } {
  return { key, oaepHash: 'sha256', oaepLabel: Buffer.from('age-encryption.org/v1/ssh-rsa') };
}

async function toMontgomery(key: KeyObject): Promise<Uint8Array> {
  const { ed25519 } = await import('@noble/curves/ed25519.js');
  try {
    return ed25519.utils.toMontgomery(jwkBytes(key, 'x'));
  } catch (cause) {
    throw new BadFormatError('an ssh-ed25519 key is not a point on its curve', { cause });
  }
}

/** An RSA or Ed25519 key as a recipient. `pem` says how an RSA key is to be written. */
export function sshRecipient(key: KeyObject, pem = false): Recipient {
  if (key.asymmetricKeyType === 'ed25519') {
    const wrap = async (fileKey: Uint8Array): Promise<Stanza> => {
      const [share, body] = wrapForPoint(fileKey, await toMontgomery(key), agreementOf(key));
      return { type: 'ssh-ed25519', args: [fingerprintOf(key), share], body };
    };
    return { text: formatSshPublicKey(key), wrap };
  }
  const rsa = RsaKey.of(key).publicKey();
  const wrap = (fileKey: Uint8Array): Stanza => {
    checkRsaSize(rsa);
    const body = attempt('cannot use an RSA key', undefined, () =>
      nodeCrypto().publicEncrypt(oaep(key), fileKey),
    );
    return { type: 'ssh-rsa', args: [fingerprintOf(key)], body };
  };
  return { text: pem ? rsa.toPem().trimEnd() : rsa.toSsh(), wrap, rsa };
}

function unwrapRsa(stanzas: Stanza[], key: KeyObject): Buffer | undefined {
  for (const { body } of stanzas) {
    try {
      const fileKey = nodeCrypto().privateDecrypt(oaep(key), body);
      if (fileKey.length === FILE_KEY_LENGTH) return fileKey;
    } catch {
      // A fingerprint is short, so the stanza may be for another key.
    }
  }
  return undefined;
}

/** An RSA or Ed25519 key as an identity. `unlock` gives the private half, and is called only if that is needed. */
export function sshIdentity(publicKey: KeyObject, unlock: () => Promise<KeyObject>, pem = false): Identity {
  const recipient = sshRecipient(publicKey, pem);
  const unwrap = async (header: Header): Promise<Uint8Array | undefined> => {
    const fingerprint = fingerprintOf(publicKey);
    const stanzas = (
      recipient.rsa
        ? stanzasOfType(header, 'ssh-rsa', 1)
        : stanzasOfType(header, 'ssh-ed25519', 2, WRAPPED_KEY_LENGTH)
    ).filter(({ args }) => args[0] === fingerprint);
    if (stanzas.length === 0) return undefined;
    const key = await unlock();
    if (recipient.rsa) return unwrapRsa(stanzas, key);
    const scalar = new Scalar(hash('sha512', jwkBytes(key, 'd')).subarray(0, POINT_LENGTH));
    return unwrapWithScalar(stanzas, scalar, agreementOf(publicKey));
  };
  return {
    recipient: () => recipient,
    unwrap,
    rsa: recipient.rsa && (async () => RsaKey.of(await unlock())),
  };
}
