import type { JsonWebKey, KeyObject } from 'node:crypto';
import { UnsupportedError } from '../../errors/index.js';
import { decodeBase64 } from '../bytes.js';
import { nodeCrypto } from '../node.js';
import { damagedSshKey, sshInteger, SshReader, writeSsh } from './ssh-wire.js';

/** The curves of ECDSA in SSH (RFC 5656), with their other names, the bytes of a number and the hash to sign with. */
const CURVES = [
  { ssh: 'nistp256', jwk: 'P-256', openssl: 'prime256v1', size: 32, hash: 'sha256' },
  { ssh: 'nistp384', jwk: 'P-384', openssl: 'secp384r1', size: 48, hash: 'sha384' },
  { ssh: 'nistp521', jwk: 'P-521', openssl: 'secp521r1', size: 66, hash: 'sha512' },
] as const;

export function curveOf(key: KeyObject): (typeof CURVES)[number] | undefined {
  return CURVES.find(({ openssl }) => openssl === key.asymmetricKeyDetails?.namedCurve);
}

export function jwkInteger(value: bigint, size = 0): string {
  const hex = value.toString(16).padStart(size * 2, '0');
  return Buffer.from(hex.length % 2 ? `0${hex}` : hex, 'hex').toString('base64url');
}

export function jwkBytes(key: KeyObject, member: 'x' | 'y' | 'd' | 'n' | 'e'): Buffer {
  return Buffer.from(key.export({ format: 'jwk' })[member]!, 'base64url');
}

export function importJwk(key: JsonWebKey): KeyObject {
  const { createPrivateKey, createPublicKey } = nodeCrypto();
  try {
    return (key.d === undefined ? createPublicKey : createPrivateKey)({ key, format: 'jwk' });
  } catch (cause) {
    throw damagedSshKey(cause);
  }
}

export function unsupportedKeyType(type: string): UnsupportedError {
  return new UnsupportedError(`a key of type ${type.slice(0, 50)} cannot be used to encrypt`, {
    hint: 'use an age, Ed25519 or RSA key',
  });
}

export function describeKeyType(key: KeyObject): string {
  const curve = curveOf(key)?.jwk ?? key.asymmetricKeyDetails?.namedCurve;
  return curve ? `EC (${curve})` : (key.asymmetricKeyType ?? 'unknown');
}

/** Reads the fields that follow the name of a key's type. Returns nothing for a type that we do not have. */
export function readSshKeyFields(reader: SshReader, type: string): KeyObject | undefined {
  if (type === 'ssh-ed25519')
    return importJwk({ kty: 'OKP', crv: 'Ed25519', x: reader.bytes().toString('base64url') });
  if (type === 'ssh-rsa') {
    const [e, n] = [reader.integer(), reader.integer()];
    return importJwk({ kty: 'RSA', n: jwkInteger(n), e: jwkInteger(e) });
  }
  const curve = CURVES.find(({ ssh }) => type === `ecdsa-sha2-${ssh}`);
  if (!curve) return undefined;
  const [name, point] = [reader.text(), reader.bytes()];
  if (name !== curve.ssh || point[0] !== 4 || point.length !== 1 + 2 * curve.size) throw damagedSshKey();
  const [x, y] = [1, 1 + curve.size].map((start) => point.toString('base64url', start, start + curve.size));
  return importJwk({ kty: 'EC', crv: curve.jwk, x, y });
}

/** A key that age can encrypt to. */
export function decodeSshRecipient(blob: Buffer): KeyObject {
  const reader = new SshReader(blob);
  const type = reader.text();
  if (type !== 'ssh-ed25519' && type !== 'ssh-rsa') throw unsupportedKeyType(type);
  return readSshKeyFields(reader, type)!;
}

/** A line of `authorized_keys` or `allowed_signers`. */
export interface SshLine {
  /** The words before the key, each with its quotes. */
  prefix: string[];
  blob: Buffer;
  comment: string;
}

/** Returns nothing if the line holds no SSH key. What stands in quotes is never one. */
export function parseSshLine(line: string): SshLine | undefined {
  const words = line.match(/(?:"(?:\\.|[^"\\]){0,8192}"|\S){1,16384}/g) ?? [];
  const at = words.findIndex(
    (word, i) => /^(?:ssh|ecdsa|sk)-[\w@.-]{1,60}$/.test(word) && words[i + 1]?.startsWith('AAAA'),
  );
  if (at < 0) return undefined;
  const blob = decodeBase64(words[at + 1]!, true);
  if (!blob) throw damagedSshKey();
  return { prefix: words.slice(0, at), blob, comment: words.slice(at + 2).join(' ') };
}

/** Returns nothing for a key that SSH does not have. */
export function sshTypeOf(key: KeyObject): string | undefined {
  const [type, curve] = [key.asymmetricKeyType, curveOf(key)];
  return type === 'rsa' || type === 'ed25519' ? `ssh-${type}` : curve && `ecdsa-sha2-${curve.ssh}`;
}

export function encodeSshPublicKey(key: KeyObject): Buffer {
  const [type, curve] = [sshTypeOf(key)!, curveOf(key)];
  if (curve)
    return writeSsh(type, curve.ssh, Buffer.concat([Buffer.of(4), jwkBytes(key, 'x'), jwkBytes(key, 'y')]));
  if (type === 'ssh-ed25519') return writeSsh(type, jwkBytes(key, 'x'));
  return writeSsh(type, sshInteger(jwkBytes(key, 'e')), sshInteger(jwkBytes(key, 'n')));
}

export function formatSshPublicKey(key: KeyObject): string {
  return `${sshTypeOf(key)} ${encodeSshPublicKey(key).toString('base64')}`;
}
