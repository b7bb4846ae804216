import type { JsonWebKey, KeyObject } from 'node:crypto';
import { BadFormatError, UnsupportedError } from '../../errors/index.js';
import { errorCodeOf } from '../../errors/internal.js';
import { nodeCrypto } from '../node.js';
import { formatPem, toPem } from './pem.js';

/* Keys in DER and JWK become PEM, which the rest of the code reads. */

/** One ASN.1 sequence that fills the file, and starts with a sequence or a number. */
export function isDer(bytes: Buffer): boolean {
  if (bytes.length < 8 || bytes[0] !== 0x30 || bytes[1]! > 0x83 || bytes[1] === 0x80) return false;
  const lengthBytes = bytes[1]! < 0x80 ? 0 : bytes[1]! - 0x80;
  const length = lengthBytes === 0 ? bytes[1]! : bytes.readUIntBE(2, lengthBytes);
  const start = 2 + lengthBytes;
  const rest = bytes.length - start - length;
  const isTagged = bytes[start] === 0x02 || (bytes[start] === 0x30 && bytes.subarray(0, 16).includes(0x06));
  return rest === 0 && (lengthBytes > 0 || isTagged);
}

export function derToPem(key: Buffer): string {
  const { createPrivateKey, createPublicKey, X509Certificate } = nodeCrypto();
  const readers = [
    ...(['pkcs8', 'pkcs1', 'sec1'] as const).map(
      (type) => () => toPem(createPrivateKey({ key, format: 'der', type })),
    ),
    ...(['spki', 'pkcs1'] as const).map((type) => () => toPem(createPublicKey({ key, format: 'der', type }))),
    () => new X509Certificate(key).toString().trimEnd(),
  ];
  for (const read of readers) {
    try {
      return read();
    } catch (error) {
      if (errorCodeOf(error) === 'ERR_MISSING_PASSPHRASE') return formatPem('ENCRYPTED PRIVATE KEY', key);
    }
  }
  if (key.subarray(4, 8).equals(Buffer.of(0x02, 0x01, 0x03, 0x30)))
    throw new UnsupportedError('it is a PKCS #12 store, which is not supported', {
      hint: 'convert it with openssl pkcs12 -in FILE -out key.pem',
    });
  throw new BadFormatError('the DER data is damaged or holds no key');
}

/** The keys of a JWK, a set of them or an array. Returns nothing for other text. */
export function findJwks(text: string): JsonWebKey[] | undefined {
  if (!/^\s*[[{]/.test(text) || !text.includes('"kty"')) return undefined;
  let parsed: unknown;
  try {
    parsed = JSON.parse(text);
  } catch {
    // The parser's message quotes the text.
    throw new BadFormatError('the JWK is not valid JSON');
  }
  return [
    Array.isArray(parsed) ? parsed : ((parsed as { keys?: unknown }).keys ?? parsed),
  ].flat() as JsonWebKey[];
}

export function jwkToPem(key: JsonWebKey): string {
  if (key?.kty === 'oct')
    throw new UnsupportedError('the JWK is a symmetric key, not a public or private one');
  const { createPrivateKey, createPublicKey } = nodeCrypto();
  let object: KeyObject;
  try {
    object = (key.d === undefined ? createPublicKey : createPrivateKey)({ key, format: 'jwk' });
  } catch {
    throw new BadFormatError('the JWK is damaged or holds no key');
  }
  return toPem(object);
}
