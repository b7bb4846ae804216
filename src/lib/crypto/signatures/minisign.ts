import type { KeyObject } from 'node:crypto';
import { BadFormatError } from '../../errors/index.js';
import { decodeBase64, toBuffer } from '../bytes.js';
import { SignatureError } from '../errors.js';
import { importJwk } from '../keys/ssh.js';
import { nodeCrypto } from '../node.js';
import { checkByDigest, checkWhole } from './checks.js';
import { mismatch, unknownKey } from './problems.js';
import type { SignatureCheck, Verification } from './types.js';

/* A key and a signature each start with two letters for the algorithm and the key's id of 8 bytes. */

export interface MinisignSigner {
  id: string;
  key: KeyObject;
  name: string;
}

const HEADER_LENGTH = 10;
const SIGNATURE_LENGTH = 64;
const TRUSTED = 'trusted comment: ';

function idOf(bytes: Buffer): string {
  return bytes.readBigUInt64LE(2).toString(16).toUpperCase().padStart(16, '0');
}

export function isMinisignKey(text: string): boolean {
  return /^RW[Q-T][A-Za-z\d+/]{53}$/.test(text);
}

export function readMinisignKey(text: string): Omit<MinisignSigner, 'name'> {
  const bytes = Buffer.from(text, 'base64');
  return {
    id: idOf(bytes),
    key: importJwk({ kty: 'OKP', crv: 'Ed25519', x: bytes.toString('base64url', HEADER_LENGTH) }),
  };
}

/** The first line of minisign's and signify's keys and signatures. */
export function startsWithUntrustedComment(text: string): boolean {
  return /^\s*untrusted comment:/.test(text);
}

/** `Ed` is the legacy form, which signs the data and not its digest. */
export function readSignatureLine(
  line: string,
): { id: string; isOfDigest: boolean; signature: Buffer } | undefined {
  const bytes = decodeBase64(line.trim(), true);
  const algorithm = bytes?.length === HEADER_LENGTH + SIGNATURE_LENGTH && bytes.toString('latin1', 0, 2);
  if (algorithm !== 'ED' && algorithm !== 'Ed') return undefined;
  return { id: idOf(bytes!), isOfDigest: algorithm === 'ED', signature: bytes!.subarray(HEADER_LENGTH) };
}

export function findMinisignSigner(
  format: string,
  id: string,
  signers: readonly MinisignSigner[],
): MinisignSigner {
  const signer = signers.find((one) => one.id === id);
  if (!signer) throw unknownKey(format, id);
  return signer;
}

/** @param lines Those that are not blank. */
export function checkMinisignSignature(lines: string[], signers: readonly MinisignSigner[]): SignatureCheck {
  const [, first = '', trusted, second = ''] = lines;
  const [parts, commentSignature] = [readSignatureLine(first), decodeBase64(second.trim(), true)];
  if (parts && trusted === undefined)
    throw new BadFormatError('the minisign signature lacks its trusted comment');
  if (!parts || !trusted!.startsWith(TRUSTED) || commentSignature?.length !== SIGNATURE_LENGTH)
    throw new BadFormatError('the minisign signature is damaged');

  const { id: fingerprint, signature, isOfDigest } = parts;
  const comment = trusted!.slice(TRUSTED.length);
  const signer = findMinisignSigner('minisign', fingerprint, signers);
  const { verify } = nodeCrypto();
  if (!verify(null, Buffer.concat([signature, toBuffer(comment)]), signer.key, commentSignature))
    throw new SignatureError('mismatch', 'the signature does not match its trusted comment');

  const judge = (message: Uint8Array): Verification => {
    if (!verify(null, message, signer.key, signature)) throw mismatch();
    return { format: 'minisign', signer: signer.name, fingerprint, comment };
  };
  return isOfDigest ? checkByDigest('blake2b', judge) : checkWhole(judge);
}
