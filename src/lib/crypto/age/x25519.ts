import type { KeyObject } from 'node:crypto';
import { BadFormatError } from '../../errors/index.js';
import { encodeBase64 } from '../bytes.js';
import { nodeCrypto } from '../node.js';
import { randomBytes } from '../random.js';
import { binaryArgument, type Header, type Stanza, stanzasOfType } from './header.js';
import { deriveKey, unwrapFileKey, WRAPPED_KEY_LENGTH, wrapFileKey } from './wrap.js';

/* Done with Node's X25519, since loading the age package would take longer than encrypting most files. */

export const POINT_LENGTH = 32;
const LABEL = 'age-encryption.org/v1/X25519';
/** What PKCS #8 puts before the 32 bytes of an X25519 private key (RFC 8410). */
const PKCS8_PREFIX = '302e020100300506032b656e04220420';

export class Scalar {
  readonly #key: KeyObject;
  /** The public key. */
  readonly point: Buffer;

  constructor(bytes: Uint8Array = randomBytes(POINT_LENGTH)) {
    const key = Buffer.concat([Buffer.from(PKCS8_PREFIX, 'hex'), bytes]);
    this.#key = nodeCrypto().createPrivateKey({ key, format: 'der', type: 'pkcs8' });
    this.point = Buffer.from(this.#key.export({ format: 'jwk' }).x!, 'base64url');
  }

  multiply(point: Uint8Array): Buffer {
    const { createPublicKey, diffieHellman } = nodeCrypto();
    const key = { kty: 'OKP', crv: 'X25519', x: Buffer.from(point).toString('base64url') };
    try {
      return diffieHellman({ privateKey: this.#key, publicKey: createPublicKey({ key, format: 'jwk' }) });
    } catch (cause) {
      throw new BadFormatError('an X25519 public key is a point of low order, which keeps nothing secret', {
        cause,
      });
    }
  }
}

/** How a type of recipient departs from plain X25519. */
export interface Agreement {
  label: string;
  /** Multiplies the shared secret. */
  tweak?: Scalar;
}

function wrappingKey(
  secret: Buffer,
  share: Uint8Array,
  point: Uint8Array,
  { label, tweak }: Agreement,
): Buffer {
  return deriveKey(tweak?.multiply(secret) ?? secret, Buffer.concat([share, point]), label);
}

/** Wraps a file key for a public key, and returns the stanza's share in base64 and its body. */
export function wrapForPoint(fileKey: Uint8Array, point: Uint8Array, agreement: Agreement): [string, Buffer] {
  const ephemeral = new Scalar();
  const key = wrappingKey(ephemeral.multiply(point), ephemeral.point, point, agreement);
  return [encodeBase64(ephemeral.point, false), wrapFileKey(key, fileKey)];
}

/** Tries each stanza, whose last argument is its share. */
export function unwrapWithScalar(
  stanzas: Stanza[],
  scalar: Scalar,
  agreement: Agreement,
): Buffer | undefined {
  for (const stanza of stanzas) {
    const share = binaryArgument(stanza, stanza.args.length - 1, POINT_LENGTH);
    const fileKey = unwrapFileKey(
      wrappingKey(scalar.multiply(share), share, scalar.point, agreement),
      stanza.body,
    );
    if (fileKey) return fileKey;
  }
  return undefined;
}

export function wrapX25519(fileKey: Uint8Array, point: Uint8Array): Stanza {
  const [share, body] = wrapForPoint(fileKey, point, { label: LABEL });
  return { type: 'X25519', args: [share], body };
}

export function unwrapX25519(header: Header, scalar: Scalar): Buffer | undefined {
  return unwrapWithScalar(stanzasOfType(header, 'X25519', 1, WRAPPED_KEY_LENGTH), scalar, { label: LABEL });
}
