import type { GeneralJWE } from 'jose';
import { BadFormatError, IllegalArgumentError, UnsupportedError } from '../../errors/index.js';
import { attemptAsync, checkLimit, errorCodeOf } from '../../errors/internal.js';
import { decodeText } from '../../io/index.js';
import { checkWholeNumber } from '../arguments.js';
import { type Bytes, CryptoBuffer, toBuffer } from '../bytes.js';
import { DecryptionError } from '../errors.js';
import { checkRsaSize, type RsaKey } from '../keys/rsa.js';
import { JWE_HEADER_LIMIT, JWE_PLAINTEXT_LIMIT, RECIPIENT_LIMIT } from '../limits.js';

const PROTECTED_HEADER = { enc: 'A256CBC-HS512' };
const RECIPIENT_HEADER = { alg: 'RSA-OAEP-256' };
const READABLE_ALGORITHMS = ['RSA-OAEP-256', 'RSA-OAEP', 'RSA-OAEP-384', 'RSA-OAEP-512'];

export interface EnvelopeParts {
  iv: Uint8Array;
  ciphertext: Uint8Array;
  tag: Uint8Array;
  encryptedKeys: readonly Uint8Array[];
}

function toBase64url(data: Bytes): string {
  return toBuffer(data).toString('base64url');
}

function fromBase64url(text = ''): CryptoBuffer {
  return new CryptoBuffer(Buffer.from(text, 'base64url'));
}

/** Turns any of JWE's three serializations into the general one. */
function readJwe(text: string): GeneralJWE {
  let members: Record<string, unknown> | undefined;
  if (text.startsWith('{')) {
    // A long string is cheap to parse, but as much of nested arrays would take gigabytes.
    checkLimit(JWE_HEADER_LIMIT, text.length - (/"ciphertext"\s*:\s*"[\w-]*/.exec(text)?.[0].length ?? 0));
    try {
      members = JSON.parse(text) as Record<string, unknown>;
    } catch {
      // The parser's message would quote the file.
      throw new BadFormatError('the JWE is cut short or is not valid JSON');
    }
  } else {
    const [header, encrypted_key, iv, ciphertext, tag, extra] = text.split('.', 6);
    if (extra === undefined) members = { protected: header, encrypted_key, iv, ciphertext, tag };
  }
  const { header, encrypted_key, recipients = [{ header, encrypted_key }], ...shared } = members ?? {};
  const keys = Array.isArray(recipients)
    ? recipients.map((one) => (one as { encrypted_key?: unknown } | null)?.encrypted_key)
    : [];
  if (
    keys.length === 0 ||
    ![shared.iv, shared.ciphertext, shared.tag, ...keys].every((one) => typeof one === 'string')
  )
    throw new BadFormatError('it is not a JWE with an encrypted key, an IV, a ciphertext and a tag');
  checkLimit(RECIPIENT_LIMIT, keys.length);
  return { ...shared, recipients } as GeneralJWE;
}

/**
 * A message encrypted once, with its key encrypted to each of several RSA keys. As JSON it is a JWE (RFC 7516)
 * with RSA-OAEP-256 and A256CBC-HS512.
 *
 * @example
 * const envelope = await Envelope.encrypt('text', [alice.publicKey(), bob.publicKey()]);
 * (await Envelope.parse(JSON.stringify(envelope)).decrypt(bob)).toText(); // 'text'
 */
export class Envelope implements EnvelopeParts {
  readonly #jwe: GeneralJWE;

  private constructor(jwe: unknown) {
    this.#jwe = jwe as GeneralJWE;
  }

  static async encrypt(plaintext: Bytes, keys: readonly RsaKey[]): Promise<Envelope> {
    const bytes = toBuffer(plaintext);
    if (keys.length === 0) throw new IllegalArgumentError('an envelope needs at least one key');
    checkLimit(RECIPIENT_LIMIT, keys.length);
    checkLimit(JWE_PLAINTEXT_LIMIT, bytes.length);
    keys.forEach(checkRsaSize);
    const { GeneralEncrypt } = await import('jose');
    const builder = new GeneralEncrypt(bytes).setProtectedHeader(PROTECTED_HEADER);
    for (const key of keys)
      builder.addRecipient(key.publicKey().keyObject).setUnprotectedHeader(RECIPIENT_HEADER);
    return new Envelope(await attemptAsync('cannot encrypt', undefined, () => builder.encrypt()));
  }

  /** Puts an envelope together from what {@link Envelope.encrypt} made, perhaps with only some of its keys. */
  static from({ iv, ciphertext, tag, encryptedKeys }: EnvelopeParts): Envelope {
    return new Envelope({
      protected: toBase64url(JSON.stringify(PROTECTED_HEADER)),
      recipients: encryptedKeys.map((key) => ({ header: RECIPIENT_HEADER, encrypted_key: toBase64url(key) })),
      iv: toBase64url(iv),
      ciphertext: toBase64url(ciphertext),
      tag: toBase64url(tag),
    });
  }

  /** Reads a JWE in general JSON, flattened JSON or compact form. */
  static parse(jwe: Bytes): Envelope {
    return new Envelope(readJwe((typeof jwe === 'string' ? jwe : decodeText(jwe)).trim()));
  }

  get iv(): CryptoBuffer {
    return fromBase64url(this.#jwe.iv);
  }

  get ciphertext(): CryptoBuffer {
    return fromBase64url(this.#jwe.ciphertext);
  }

  /** Authenticates the IV and the ciphertext. */
  get tag(): CryptoBuffer {
    return fromBase64url(this.#jwe.tag);
  }

  /** In the order of the keys that it was encrypted to. */
  get encryptedKeys(): CryptoBuffer[] {
    return this.#jwe.recipients.map((recipient) => fromBase64url(recipient.encrypted_key));
  }

  /** An index that is out of range is an `IllegalArgumentError`. */
  encryptedKey(index: number): CryptoBuffer {
    checkWholeNumber('the index', index, 0, this.#jwe.recipients.length - 1);
    return fromBase64url(this.#jwe.recipients[index]!.encrypted_key);
  }

  /** A wrong key and a changed envelope give the same `DecryptionError`, as RFC 7516 requires. */
  async decrypt(key: RsaKey): Promise<CryptoBuffer> {
    if (!key.isPrivate) throw new IllegalArgumentError('a public key cannot decrypt');
    checkRsaSize(key);
    const { generalDecrypt } = await import('jose');
    try {
      const options = { keyManagementAlgorithms: READABLE_ALGORITHMS };
      return new CryptoBuffer((await generalDecrypt(this.#jwe, key.keyObject, options)).plaintext);
    } catch (cause) {
      if (errorCodeOf(cause) === 'ERR_JWE_INVALID')
        throw new BadFormatError('the JWE is malformed', { cause });
      this.#checkAlgorithms();
      throw new DecryptionError('the key is not among its recipients, or it is damaged', { cause });
    }
  }

  /** The JWE in general JSON form. */
  toJSON(): Record<string, unknown> {
    return { ...structuredClone(this.#jwe) };
  }

  #checkAlgorithms(): void {
    const { protected: encoded, unprotected, recipients } = this.#jwe;
    const shared =
      /"alg"\s*:\s*"([\w+-]+)"/.exec(fromBase64url(String(encoded)).toText())?.[1] ?? unprotected?.alg;
    const names = recipients.map(({ header }) => String(header?.alg ?? shared));
    if (!names.some((name) => READABLE_ALGORITHMS.includes(name)))
      throw new UnsupportedError(
        `its key algorithm is '${names[0]!.slice(0, 50)}', and only RSA-OAEP is supported`,
      );
  }
}
