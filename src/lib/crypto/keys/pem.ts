import type { KeyObject } from 'node:crypto';
import { BadFormatError } from '../../errors/index.js';
import { toBuffer } from '../bytes.js';
import { WrongKeyError } from '../errors.js';
import { nodeCrypto } from '../node.js';
import { unsupportedKeyType } from './ssh.js';

export function isLockedPem(block: string): boolean {
  return /^-----BEGIN ENCRYPTED |^Proc-Type: 4,ENCRYPTED/m.test(block);
}

export function isPrivatePem(block: string): boolean {
  return /^-----BEGIN [A-Z ]*PRIVATE KEY-----/.test(block);
}

/** Reads PKCS #1, PKCS #8, SPKI or a certificate, which must hold an RSA or Ed25519 key. */
export function importPem(block: string, passphrase?: string): KeyObject {
  const { createPrivateKey, createPublicKey } = nodeCrypto();
  const locked = isLockedPem(block);
  if (locked && passphrase === undefined)
    throw new WrongKeyError('the key is locked, and no passphrase was given');
  let key: KeyObject;
  try {
    key = isPrivatePem(block)
      ? createPrivateKey({ key: block, passphrase: locked ? toBuffer(passphrase!) : undefined })
      : createPublicKey(block);
  } catch (cause) {
    if (locked) throw new WrongKeyError('the passphrase is wrong', { cause });
    throw new BadFormatError('the PEM block is damaged or holds no key', { cause });
  }
  const type = key.asymmetricKeyType ?? 'unknown';
  if (type !== 'rsa' && type !== 'ed25519') throw unsupportedKeyType(type);
  return key;
}
