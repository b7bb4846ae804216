import type { KeyObject, X509Certificate } from 'node:crypto';
import { BadFormatError } from '../../errors/index.js';
import { decodeBase64, toBuffer } from '../bytes.js';
import { WrongKeyError } from '../errors.js';
import { nodeCrypto } from '../node.js';

export function isLockedPem(block: string): boolean {
  return /^-----BEGIN ENCRYPTED |^Proc-Type: 4,ENCRYPTED/m.test(block);
}

export function isPrivatePem(block: string): boolean {
  return /^-----BEGIN [A-Z ]*PRIVATE KEY-----/.test(block);
}

export function isCertificatePem(block: string): boolean {
  return block.startsWith('-----BEGIN CERTIFICATE-----');
}

export function isOpenPgpBlock(block: string): boolean {
  return block.startsWith('-----BEGIN PGP ');
}

export function formatPem(label: string, bytes: Buffer, columns = 64): string {
  const lines = bytes.toString('base64').match(new RegExp(`.{1,${columns}}`, 'g')) ?? [];
  return `-----BEGIN ${label}-----\n${lines.join('\n')}\n-----END ${label}-----`;
}

/** The bytes of a block that has no headers. */
export function decodePem(block: string): Buffer {
  const bytes = decodeBase64(block.split('\n').slice(1, -1).join(''), true);
  if (!bytes) throw new BadFormatError('the block is damaged: it is not all base64');
  return bytes;
}

/** PKCS #8 or SPKI. */
export function toPem(key: KeyObject): string {
  return key
    .export({ type: key.type === 'private' ? 'pkcs8' : 'spki', format: 'pem' })
    .toString()
    .trimEnd();
}

/** Returns nothing for any other block, or a damaged one. */
export function readCertificate(block: string): X509Certificate | undefined {
  try {
    const certificate = isCertificatePem(block) ? new (nodeCrypto().X509Certificate)(block) : undefined;
    // The key is read only when it is asked for.
    return certificate?.publicKey && certificate;
  } catch {
    return undefined;
  }
}

/** Reads PKCS #1, PKCS #8, SEC 1, SPKI or a certificate. */
export function importPem(block: string, passphrase?: string): KeyObject {
  const { createPrivateKey, createPublicKey } = nodeCrypto();
  const locked = isLockedPem(block);
  if (locked && passphrase === undefined)
    throw new WrongKeyError('the key is locked, and no passphrase was given');
  try {
    return isPrivatePem(block)
      ? createPrivateKey({ key: block, passphrase: locked ? toBuffer(passphrase!) : undefined })
      : createPublicKey(block);
  } catch (cause) {
    if (locked) throw new WrongKeyError('the passphrase is wrong', { cause });
    throw new BadFormatError('the PEM block is damaged or holds no key', { cause });
  }
}
