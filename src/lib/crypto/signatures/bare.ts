import type { KeyObject } from 'node:crypto';
import { encodeBase64 } from '../bytes.js';
import { SignatureError } from '../errors.js';
import { hash } from '../hash/hash.js';
import { curveOf } from '../keys/ssh.js';
import { nodeCrypto } from '../node.js';
import { checkAny, checkWhole } from './checks.js';
import { checkStrength, checkValidity, mismatch, revoked, type Validity, weakHash } from './problems.js';
import type { SignatureCheck, Verification } from './types.js';

/* A bare signature names neither its key nor its hash, so each that could fit is tried. */

export interface BareSigner extends Validity {
  key: KeyObject;
  name: string;
  isRevoked?: boolean;
}

const EDWARDS_LENGTHS: Readonly<Record<string, number>> = { ed25519: 64, ed448: 114 };
const HASHES = ['sha256', 'sha384', 'sha512', 'sha1'];
const WEAK_HASHES: Readonly<Record<string, string>> = { sha1: 'SHA-1', md5: 'MD5' };
/** By the object identifier in the DigestInfo of RFC 8017. */
const HASH_OF_OID: Readonly<Record<string, string>> = {
  '608648016503040201': 'sha256',
  '608648016503040202': 'sha384',
  '608648016503040203': 'sha512',
  '608648016503040204': 'sha224',
  '608648016503040208': 'sha3-256',
  '608648016503040209': 'sha3-384',
  '60864801650304020a': 'sha3-512',
  '2b0e03021a': 'sha1',
  '2a864886f70d0205': 'md5',
};

/** A sequence of two numbers. */
function isEcdsa(signature: Buffer): boolean {
  const start = signature[1] === 0x81 ? 3 : 2;
  return (
    signature[0] === 0x30 && signature[start - 1] === signature.length - start && signature[start] === 0x02
  );
}

/** The length of every signature by an RSA or Edwards key. */
function fixedLengthFor({ asymmetricKeyType: type, asymmetricKeyDetails }: KeyObject): number | undefined {
  return type!.startsWith('rsa')
    ? Math.ceil(asymmetricKeyDetails!.modulusLength! / 8)
    : EDWARDS_LENGTHS[type!];
}

export function isBareSignature(signature: Buffer, signers: readonly BareSigner[]): boolean {
  const isUsualSize = signature.length >= 64 && signature.length <= 2048 && signature.length % 32 === 0;
  return (
    isUsualSize || isEcdsa(signature) || signers.some(({ key }) => fixedLengthFor(key) === signature.length)
  );
}

/** RSA with PKCS #1 padding shows its hash, and that it is this key's, before any data is read. */
function hashInRsa(key: KeyObject, signature: Buffer): string | undefined {
  try {
    const info = nodeCrypto().publicDecrypt(key, signature);
    return HASH_OF_OID[info.toString('hex', 6, 6 + info[5]!)];
  } catch {
    return undefined;
  }
}

function accept(signer: BareSigner, algorithm = ''): Verification {
  const der = signer.key.export({ type: 'spki', format: 'der' });
  const fingerprint = `SHA256:${encodeBase64(hash('sha256', der), false)}`;
  if (signer.isRevoked) throw revoked(`the key ${signer.name || fingerprint}`);
  if (WEAK_HASHES[algorithm]) throw weakHash(WEAK_HASHES[algorithm]);
  checkStrength(signer.key);
  checkValidity(`the key ${signer.name || fingerprint}`, signer);
  return { format: 'bare', signer: signer.name, fingerprint };
}

/** Either the data or the key is another, and nothing tells which. */
function noFit(): SignatureError {
  return new SignatureError('mismatch', 'the signature does not match, or none of the given keys made it');
}

function checkWith(
  signer: BareSigner,
  algorithm: string,
  signature: Buffer,
  { padding, failure = noFit }: { padding?: number; failure?: () => Error } = {},
): SignatureCheck {
  const state = nodeCrypto().createVerify(algorithm);
  return {
    write: (chunk) => Promise.resolve(void state.update(chunk)),
    finish: () =>
      new Promise((resolve) => {
        const { key } = signer;
        // Only an RSA-PSS key that is bound to a length of salt has one. For any other it is detected.
        const saltLength = key.asymmetricKeyDetails?.saltLength;
        if (!state.verify({ key, padding, saltLength }, signature)) throw failure();
        resolve(accept(signer, algorithm));
      }),
  };
}

function checksFor(signer: BareSigner, signature: Buffer, usualOnly: boolean): SignatureCheck[] {
  const { key } = signer;
  const hashes = usualOnly ? [...new Set(['sha256', curveOf(key)?.hash ?? 'sha256'])] : HASHES;
  if (key.asymmetricKeyType === 'ec')
    return isEcdsa(signature) ? hashes.map((one) => checkWith(signer, one, signature)) : [];
  if (signature.length === EDWARDS_LENGTHS[key.asymmetricKeyType!]) {
    const judge = (data: Uint8Array): Verification => {
      if (!nodeCrypto().verify(null, data, key, signature)) throw noFit();
      return accept(signer);
    };
    return [checkWhole(judge)];
  }
  // An RSA-PSS key may be bound to one hash, and then fails on any other.
  const bound = key.asymmetricKeyDetails?.hashAlgorithm;
  const padding = nodeCrypto().constants.RSA_PKCS1_PSS_PADDING;
  return fixedLengthFor(key) === signature.length
    ? (bound ? [bound] : hashes).map((one) => checkWith(signer, one, signature, { padding }))
    : [];
}

export function checkBareSignature(
  signature: Buffer,
  signers: readonly BareSigner[],
  onHashesLeftOut?: () => void,
): SignatureCheck {
  for (const signer of signers) {
    const algorithm = signer.key.asymmetricKeyType === 'rsa' && hashInRsa(signer.key, signature);
    if (!algorithm) continue;
    accept(signer, algorithm);
    return checkWith(signer, algorithm, signature, { failure: mismatch });
  }
  const checks = signers.flatMap((signer) => checksFor(signer, signature, Boolean(onHashesLeftOut)));
  onHashesLeftOut?.();
  if (checks.length > 0) return checkAny(checks);
  throw new SignatureError(
    'unknown-key',
    'it has a bare signature, which none of the given keys can have made',
  );
}
