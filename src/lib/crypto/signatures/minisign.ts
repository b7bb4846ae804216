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

export function isMinisignSignature(text: string): boolean {
  return /^\s*untrusted comment:/.test(text);
}

export function checkMinisignSignature(lines: string[], signers: readonly MinisignSigner[]): SignatureCheck {
  const [, first = '', trusted, second = ''] = lines.filter((line) => line.trim() !== '');
  const [bytes, commentSignature] = [first, second].map((line) => decodeBase64(line.trim(), true));
  const algorithm = bytes?.length === HEADER_LENGTH + SIGNATURE_LENGTH && bytes.toString('latin1', 0, 2);
  if (algorithm && trusted === undefined)
    throw new BadFormatError('the minisign signature lacks its trusted comment');
  if (
    (algorithm !== 'ED' && algorithm !== 'Ed') ||
    !trusted!.startsWith(TRUSTED) ||
    commentSignature?.length !== SIGNATURE_LENGTH
  )
    throw new BadFormatError('the minisign signature is damaged');

  const [fingerprint, signature, comment] = [
    idOf(bytes!),
    bytes!.subarray(HEADER_LENGTH),
    trusted!.slice(TRUSTED.length),
  ];
  const signer = signers.find(({ id }) => id === fingerprint);
  if (!signer) throw unknownKey('minisign', fingerprint);
  const { verify } = nodeCrypto();
  if (!verify(null, Buffer.concat([signature, toBuffer(comment)]), signer.key, commentSignature))
    throw new SignatureError('mismatch', 'the signature does not match its trusted comment');

  const judge = (message: Uint8Array): Verification => {
    if (!verify(null, message, signer.key, signature)) throw mismatch();
    return { format: 'minisign', signer: signer.name, fingerprint, comment };
  };
  // `Ed` is the legacy form, which signs the data and not its digest.
  return algorithm === 'ED' ? checkByDigest('blake2b', judge) : checkWhole(judge);
}
