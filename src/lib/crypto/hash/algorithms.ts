import { IllegalArgumentError } from '../../errors/index.js';
import { didYouMean } from '../../errors/internal.js';

/** Among algorithms of one length, a bare digest is taken to be of the first. */
export const HASH_ALGORITHMS = [
  'md5',
  'sha1',
  'ripemd160',
  'sha224',
  'sha3-224',
  'sha256',
  'sha3-256',
  'sha384',
  'sha3-384',
  'sha512',
  'sha3-512',
  'blake2b',
  'blake2b-256',
  'blake3',
] as const;

type ListedAlgorithm = (typeof HASH_ALGORITHMS)[number];

/** One of {@link HASH_ALGORITHMS}, or BLAKE2b with any other multiple of 8 bits below 512. */
export type HashAlgorithm = ListedAlgorithm | `blake2b-${number}`;

const LENGTHS: Readonly<Record<ListedAlgorithm, number>> = {
  md5: 16,
  sha1: 20,
  ripemd160: 20,
  sha224: 28,
  'sha3-224': 28,
  sha256: 32,
  'sha3-256': 32,
  sha384: 48,
  'sha3-384': 48,
  sha512: 64,
  'sha3-512': 64,
  blake2b: 64,
  'blake2b-256': 32,
  blake3: 32,
};

/** The digest's length in bytes. */
export function digestLength(algorithm: HashAlgorithm): number {
  const name = parseHashAlgorithm(algorithm);
  return LENGTHS[name as ListedAlgorithm] ?? Number(name.slice('blake2b-'.length)) / 8;
}

export function algorithmsOfLength(bytes: number): HashAlgorithm[] {
  return HASH_ALGORITHMS.filter((algorithm) => LENGTHS[algorithm] === bytes);
}

/** The algorithm, if it gives this many bytes. As for `b2sum`, plain BLAKE2b stands for each of its lengths. */
export function atLength(algorithm: HashAlgorithm, bytes: number): HashAlgorithm | undefined {
  if (digestLength(algorithm) === bytes) return algorithm;
  const isShorter =
    algorithm === 'blake2b' && Number.isInteger(bytes) && bytes > 0 && bytes < LENGTHS.blake2b;
  return isShorter ? `blake2b-${bytes * 8}` : undefined;
}

/** The name in a tagged checksum line, as coreutils and the BSDs spell it. */
export function tagOf(algorithm: HashAlgorithm): string {
  return algorithm === 'ripemd160' ? 'RMD160' : algorithm.toUpperCase().replace('BLAKE2B', 'BLAKE2b');
}

/** Node's OpenSSL has neither BLAKE3 nor a shorter BLAKE2b. */
export function isInOpenssl(algorithm: HashAlgorithm): boolean {
  return algorithm !== 'blake3' && !algorithm.startsWith('blake2b-');
}

/** For what only OpenSSL does for us: HMAC and key derivation. */
export function opensslNameOf(algorithm: HashAlgorithm): string {
  if (!isInOpenssl(algorithm))
    throw new IllegalArgumentError(`${algorithm} cannot be used for an HMAC or to derive a key`);
  return algorithm === 'blake2b' ? 'blake2b512' : algorithm;
}

export function findHashAlgorithm(name: string): HashAlgorithm | undefined {
  if (Object.hasOwn(LENGTHS, name)) return name as HashAlgorithm;
  const bare = name
    .toLowerCase()
    .replaceAll(/[-_]/g, '')
    .replace(/^sha2(?=\d{3}$)/, 'sha')
    .replace(/^rmd/, 'ripemd')
    .replace(/^(b2|blake2)$/, 'blake2b')
    .replace(/^b3$/, 'blake3');
  const bits = /^blake2b(\d{1,3})$/.exec(bare)?.[1];
  if (bits) return atLength('blake2b', Number(bits) / 8);
  return HASH_ALGORITHMS.find((algorithm) => algorithm.replace('-', '') === bare);
}

/**
 * Reads an algorithm's name as other tools spell it too.
 *
 * @example
 * parseHashAlgorithm('SHA-256'); // 'sha256'
 */
export function parseHashAlgorithm(name: string): HashAlgorithm {
  const algorithm = findHashAlgorithm(String(name));
  if (algorithm) return algorithm;
  const choices = `choose from ${HASH_ALGORITHMS.join(', ')}`;
  throw new IllegalArgumentError(`unknown hash algorithm '${name}'`, {
    hint: [didYouMean(String(name).replace(/^\d+$/, 'sha$&'), HASH_ALGORITHMS), choices]
      .filter(Boolean)
      .join(' Or '),
  });
}
