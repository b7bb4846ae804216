import { IllegalArgumentError } from '../../errors/index.js';
import { attempt, attemptAsync, throwIfAborted } from '../../errors/internal.js';
import { type ByteSource, openFile, type TaskOptions } from '../../io/index.js';
import { type Bytes, CryptoBuffer, toBuffer } from '../bytes.js';
import { nodeCrypto } from '../node.js';
import { type HashAlgorithm, isInOpenssl, opensslNameOf, parseHashAlgorithm } from './algorithms.js';
import { createBlakeState, type HashState, prepareHashes } from './blake.js';

export interface HashOptions {
  /** Makes the digest an HMAC under this key. */
  key?: Bytes | undefined;
}

/** OpenSSL takes the length of one update as an `int`. */
const LARGEST_UPDATE = 2 ** 30;

function createState(algorithm: HashAlgorithm, key: Bytes | undefined): HashState {
  if (key !== undefined) return nodeCrypto().createHmac(opensslNameOf(algorithm), toBuffer(key));
  return isInOpenssl(algorithm)
    ? nodeCrypto().createHash(opensslNameOf(algorithm))
    : createBlakeState(algorithm);
}

/**
 * A digest or HMAC that takes its data in pieces.
 *
 * @example
 * new Hash('sha256').update('a').update('bc').digest().toHex(); // 'ba7816bf…'
 */
export class Hash {
  readonly algorithm: HashAlgorithm;
  readonly #state: HashState;
  #digest: Buffer | undefined;

  constructor(algorithm: HashAlgorithm = 'sha256', { key }: HashOptions = {}) {
    this.algorithm = parseHashAlgorithm(algorithm);
    this.#state = attempt('cannot compute', algorithm, () => createState(this.algorithm, key));
  }

  update(data: Bytes): this {
    if (this.#digest) throw new IllegalArgumentError('the hash has already given its digest');
    const bytes = toBuffer(data);
    for (let at = 0; at < bytes.length; at += LARGEST_UPDATE)
      this.#state.update(bytes.length > LARGEST_UPDATE ? bytes.subarray(at, at + LARGEST_UPDATE) : bytes);
    return this;
  }

  /** Ends the data. Asking again gives the same digest. */
  digest(): CryptoBuffer {
    return new CryptoBuffer((this.#digest ??= this.#state.digest()));
  }
}

/**
 * The digest of data in memory.
 *
 * @example
 * hash('md5', 'abc').toHex(); // '900150983cd24fb0d6963f7d28e17f72'
 */
export function hash(algorithm: HashAlgorithm, data: Bytes): CryptoBuffer {
  return new Hash(algorithm).update(data).digest();
}

/** The HMAC of data in memory. Compare it with {@link CryptoBuffer.equals}. */
export function hmac(algorithm: HashAlgorithm, key: Bytes, data: Bytes): CryptoBuffer {
  return new Hash(algorithm, { key: toBuffer(key) }).update(data).digest();
}

/** As `new Hash` for each, but it needs no optional package. */
export async function createHashes(
  algorithms: readonly HashAlgorithm[],
  { key }: HashOptions = {},
): Promise<Hash[]> {
  await prepareHashes(algorithms.map(parseHashAlgorithm));
  return algorithms.map((algorithm) => new Hash(algorithm, { key }));
}

/** Several digests of a stream, in one pass. */
export async function hashStreamAll(
  algorithms: readonly HashAlgorithm[],
  source: ByteSource,
  { key, signal, onProgress }: HashOptions & TaskOptions = {},
): Promise<CryptoBuffer[]> {
  const states = await createHashes(algorithms, { key });
  let bytes = 0;
  for await (const chunk of source) {
    throwIfAborted(signal);
    for (const state of states) state.update(chunk);
    bytes += chunk.length;
    onProgress?.({ bytes });
  }
  return states.map((state) => state.digest());
}

/** The digest of a stream, in bounded memory. */
export function hashStream(
  algorithm: HashAlgorithm,
  source: ByteSource,
  options?: HashOptions & TaskOptions,
): Promise<CryptoBuffer> {
  return attemptAsync('cannot read the data', undefined, async () => {
    return (await hashStreamAll([algorithm], source, options))[0]!;
  });
}

/**
 * The digest of a file, in bounded memory.
 *
 * @example
 * (await hashFile('sha256', 'release.tgz')).toHex();
 */
export async function hashFile(
  algorithm: HashAlgorithm,
  path: string,
  { key, ...task }: HashOptions & TaskOptions = {},
): Promise<CryptoBuffer> {
  const state = (await createHashes([algorithm], { key }))[0]!;
  for await (const chunk of (await openFile(path)).chunks(task)) state.update(chunk);
  return state.digest();
}
