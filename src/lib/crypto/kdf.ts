import { IllegalArgumentError } from '../errors/index.js';
import { attemptAsync, checkLimit, throwIfAborted } from '../errors/internal.js';
import { abortable } from '../io/index.js';
import { checkWholeNumber } from './arguments.js';
import { type Bytes, CryptoBuffer, toBuffer } from './bytes.js';
import { type HashAlgorithm, opensslNameOf, parseHashAlgorithm } from './hash/algorithms.js';
import { DERIVED_KEY_LIMIT, ITERATION_LIMIT, SCRYPT_LIMIT } from './limits.js';
import { nodeCrypto } from './node.js';

export interface DeriveOptions {
  /** In bytes. Default: 32. */
  length?: number | undefined;
  signal?: AbortSignal | undefined;
}

export interface Pbkdf2Options extends DeriveOptions {
  /** Default: 600,000. */
  iterations?: number | undefined;
  /** Default: sha256. */
  digest?: HashAlgorithm | undefined;
}

export interface ScryptOptions extends DeriveOptions {
  /** N, a power of two. Default: 131,072. */
  cost?: number | undefined;
  /** r. Default: 8. */
  blockSize?: number | undefined;
  /** p. Default: 1. */
  parallelization?: number | undefined;
}

type Callback = (error: Error | null, key: Buffer) => void;

async function derive(
  { length = 32, signal }: DeriveOptions,
  start: (length: number, done: Callback) => void,
): Promise<CryptoBuffer> {
  checkWholeNumber('the length of the key', length);
  checkLimit(DERIVED_KEY_LIMIT, length);
  throwIfAborted(signal);
  const work = new Promise<Buffer>((resolve, reject) => {
    start(length, (error, key) => (error ? reject(error) : resolve(key)));
  });
  return new CryptoBuffer(
    await attemptAsync('cannot derive the key', undefined, () => abortable(work, signal)),
  );
}

/**
 * Derives a key from a passphrase by PBKDF2-HMAC (RFC 8018).
 *
 * @example
 * const key = await pbkdf2('correct horse', randomBytes(16), { length: 16 });
 */
export async function pbkdf2(
  passphrase: Bytes,
  salt: Bytes,
  options: Pbkdf2Options = {},
): Promise<CryptoBuffer> {
  const { iterations = 600_000, digest = 'sha256' } = options;
  checkWholeNumber('the number of iterations', iterations);
  checkLimit(ITERATION_LIMIT, iterations);
  const name = opensslNameOf(parseHashAlgorithm(digest));
  return derive(options, (length, done) =>
    nodeCrypto().pbkdf2(toBuffer(passphrase), toBuffer(salt), iterations, length, name, done),
  );
}

/** Derives a key from a passphrase by scrypt (RFC 7914), which takes 128 × N × r bytes of memory. */
export async function scrypt(
  passphrase: Bytes,
  salt: Bytes,
  options: ScryptOptions = {},
): Promise<CryptoBuffer> {
  const { cost: N = 2 ** 17, blockSize: r = 8, parallelization: p = 1 } = options;
  checkWholeNumber('the block size', r);
  checkWholeNumber('the parallelization', p);
  if (!(N >= 2 && 2 ** Math.round(Math.log2(N)) === N))
    throw new IllegalArgumentError(`the cost must be a power of two from 2 up, not ${N}`);
  if (N >= 2 ** (16 * r))
    throw new IllegalArgumentError('with a block size of 1, the cost must be under 65536');
  checkLimit(SCRYPT_LIMIT, 128 * N * r * p);
  const settings = { N, r, p, maxmem: 2 * SCRYPT_LIMIT.max };
  return derive(options, (length, done) =>
    nodeCrypto().scrypt(toBuffer(passphrase), toBuffer(salt), length, settings, done),
  );
}
