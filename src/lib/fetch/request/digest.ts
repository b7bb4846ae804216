/* Digest authentication, RFC 7616. libcurl cannot be handed a challenge, so it would send each request once more. */
import { encodeName } from '../../io/index.js';
import type { Credentials } from '../transport.js';
import type { Challenge } from './challenge.js';

const HASHES = new Map([
  ['md5', 'md5'],
  ['sha-256', 'sha256'],
  ['sha-512-256', 'sha512-256'],
]);

function hashOf({ parameters }: Challenge): string | undefined {
  return HASHES.get((parameters.get('algorithm') ?? 'md5').toLowerCase().replace(/-sess$/, ''));
}

export function isUsableDigest(challenge: Challenge): boolean {
  return (
    challenge.scheme === 'digest' && challenge.parameters.has('nonce') && hashOf(challenge) !== undefined
  );
}

const toBytes = (text: string): string => encodeName(text).toString('latin1');
const quote = (text: string): string => `"${text.replace(/["\\]/g, '\\$&')}"`;

/** Answers one challenge, for as many requests as the server will take it. */
export class DigestLogin {
  readonly #challenge: Challenge;
  readonly #credentials: Credentials;
  readonly #crypto = process.getBuiltinModule('node:crypto');
  readonly #cnonce = this.#crypto.randomBytes(16).toString('hex');
  #count = 0;

  constructor(challenge: Challenge, credentials: Credentials) {
    this.#challenge = challenge;
    this.#credentials = credentials;
  }

  /** The value of `Authorization`, in which each character is one byte. */
  authorize(method: string, target: string): string {
    const { realm = '', nonce = '', ...given } = Object.fromEntries(this.#challenge.parameters);
    const { algorithm, opaque } = given;
    const [username, password] = [
      toBytes(this.#credentials.username),
      toBytes(this.#credentials.password ?? ''),
    ];
    const offered = given.qop
      ?.toLowerCase()
      .split(/\s*,\s*/)
      .map((word) => word.trim());
    const qop = ['auth', 'auth-int'].find((word) => offered?.includes(word));
    const count = (++this.#count).toString(16).padStart(8, '0');
    const hidesName = given.userhash?.toLowerCase() === 'true';

    let secret = this.#hash(username, realm, password);
    if (/-sess$/i.test(algorithm ?? '')) secret = this.#hash(secret, nonce, this.#cnonce);
    // As in curl, `auth-int` is answered for an empty body, so a server refuses any other.
    const request = this.#hash(method, target, ...(qop === 'auth-int' ? [this.#hash('')] : []));
    const response = this.#hash(secret, nonce, ...(qop ? [count, this.#cnonce, qop] : []), request);
    const fields = [
      // A line break in the name would end the header.
      `username=${quote(hidesName ? this.#hash(username, realm) : username.replace(/[\0\r\n]/g, encodeURIComponent))}`,
      `realm=${quote(realm)}`,
      `nonce=${quote(nonce)}`,
      `uri=${quote(target)}`,
      qop && `cnonce="${this.#cnonce}", nc=${count}, qop=${qop}`,
      `response="${response}"`,
      opaque !== undefined && `opaque=${quote(opaque)}`,
      algorithm && `algorithm=${algorithm}`,
      hidesName && 'userhash=true',
    ];
    return `Digest ${fields.filter(Boolean).join(', ')}`;
  }

  #hash(...parts: string[]): string {
    return this.#crypto.createHash(hashOf(this.#challenge)!).update(parts.join(':'), 'latin1').digest('hex');
  }
}
