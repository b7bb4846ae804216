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
] as const;

export type HashAlgorithm = (typeof HASH_ALGORITHMS)[number];

const LENGTHS: Readonly<Record<HashAlgorithm, number>> = {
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
};

/** The digest's length in bytes. */
export function digestLength(algorithm: HashAlgorithm): number {
  return LENGTHS[parseHashAlgorithm(algorithm)];
}

export function algorithmsOfLength(bytes: number): HashAlgorithm[] {
  return HASH_ALGORITHMS.filter((algorithm) => LENGTHS[algorithm] === bytes);
}

/** The name in a tagged checksum line, as coreutils and the BSDs spell it. */
export function tagOf(algorithm: HashAlgorithm): string {
  return algorithm === 'blake2b' ? 'BLAKE2b' : algorithm === 'ripemd160' ? 'RMD160' : algorithm.toUpperCase();
}

export function opensslNameOf(algorithm: HashAlgorithm): string {
  return algorithm === 'blake2b' ? 'blake2b512' : algorithm;
}

export function findHashAlgorithm(name: string): HashAlgorithm | undefined {
  if (Object.hasOwn(LENGTHS, name)) return name as HashAlgorithm;
  const bare = name
    .toLowerCase()
    .replaceAll(/[-_]/g, '')
    .replace(/^sha2(?=\d{3}$)/, 'sha')
    .replace(/^rmd/, 'ripemd')
    .replace(/^(b2|blake2|blake2b512)$/, 'blake2b');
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
    hint: [didYouMean(String(name), HASH_ALGORITHMS), choices].filter(Boolean).join(' Or '),
  });
}
