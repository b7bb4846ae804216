import type { JsonWebKey, KeyObject } from 'node:crypto';
import { BadFormatError, UnsupportedError } from '../../errors/index.js';
import { decodeBase64 } from '../bytes.js';
import { nodeCrypto } from '../node.js';

export function damagedSshKey(cause?: unknown): BadFormatError {
  return new BadFormatError('the SSH key is damaged', { cause });
}

/** Reads the fields of SSH's binary encoding (RFC 4251). */
export class SshReader {
  readonly #bytes: Buffer;
  #at = 0;

  constructor(bytes: Buffer) {
    this.#bytes = bytes;
  }

  take(count: number): Buffer {
    if (this.#at + count > this.#bytes.length) throw damagedSshKey();
    return this.#bytes.subarray(this.#at, (this.#at += count));
  }

  number(): number {
    return this.take(4).readUInt32BE();
  }

  bytes(): Buffer {
    return this.take(this.number());
  }

  text(): string {
    return this.bytes().toString('latin1');
  }

  integer(): bigint {
    return BigInt(`0x0${this.bytes().toString('hex')}`);
  }
}

export function jwkInteger(value: bigint): string {
  const hex = value.toString(16);
  return Buffer.from(hex.length % 2 ? `0${hex}` : hex, 'hex').toString('base64url');
}

export function jwkBytes(key: KeyObject, member: 'x' | 'd' | 'n' | 'e'): Buffer {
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

export function decodeSshPublicKey(blob: Buffer): KeyObject {
  const reader = new SshReader(blob);
  const type = reader.text();
  if (type === 'ssh-ed25519')
    return importJwk({ kty: 'OKP', crv: 'Ed25519', x: reader.bytes().toString('base64url') });
  if (type !== 'ssh-rsa') throw unsupportedKeyType(type);
  const [e, n] = [reader.integer(), reader.integer()];
  return importJwk({ kty: 'RSA', n: jwkInteger(n), e: jwkInteger(e) });
}

/** Reads a line of `authorized_keys`, with any options and comment. Returns nothing if it is no SSH key. */
export function parseSshPublicKey(line: string): KeyObject | undefined {
  const base64 = /(?:^|\s)(?:ssh|ecdsa|sk)-[\w@.-]{1,60}\s+(AAAA\S+)/.exec(line)?.[1];
  if (base64 === undefined) return undefined;
  const blob = decodeBase64(base64, true);
  if (!blob) throw damagedSshKey();
  return decodeSshPublicKey(blob);
}

function sshTypeOf(key: KeyObject): string {
  return key.asymmetricKeyType === 'rsa' ? 'ssh-rsa' : 'ssh-ed25519';
}

export function encodeSshPublicKey(key: KeyObject): Buffer {
  const signed = (bytes: Buffer): Buffer => (bytes[0]! < 0x80 ? bytes : Buffer.concat([Buffer.of(0), bytes]));
  const parts =
    key.asymmetricKeyType === 'rsa'
      ? [signed(jwkBytes(key, 'e')), signed(jwkBytes(key, 'n'))]
      : [jwkBytes(key, 'x')];
  return Buffer.concat(
    [Buffer.from(sshTypeOf(key)), ...parts].flatMap((part) => {
      const length = Buffer.alloc(4);
      length.writeUInt32BE(part.length);
      return [length, part];
    }),
  );
}

export function formatSshPublicKey(key: KeyObject): string {
  return `${sshTypeOf(key)} ${encodeSshPublicKey(key).toString('base64')}`;
}
