import { BadFormatError } from '../../errors/index.js';
import { asBuffer } from '../../io/index.js';
import { decodeBase64 } from '../bytes.js';
import { DigestMismatchError } from '../errors.js';
import {
  algorithmsOfLength,
  atLength,
  digestLength,
  findHashAlgorithm,
  type HashAlgorithm,
} from './algorithms.js';
import type { Digest } from './types.js';

export type DigestEncoding = 'hex' | 'base64' | 'sri';

export interface DigestClues {
  /** The algorithm that the digest must be of. */
  required?: HashAlgorithm | undefined;
  /** Of these, the first whose length agrees is assumed for a bare digest. */
  likely?: readonly (HashAlgorithm | undefined)[];
}

function toHex(text: string): string | undefined {
  if (/^[\da-f]+$/i.test(text)) return text.toLowerCase();
  // Unpadded base64 is taken only where it needs no padding, or any long word would pass for a digest.
  return decodeBase64(text, true)?.toString('hex');
}

/** Returns the digest, or the reason why the text is none. A `tag` names its algorithm, as a prefix in it may. */
export function readDigest(
  text: string,
  { required, likely = [] }: DigestClues,
  tag?: string,
): Digest | string {
  const [, prefix = tag, value = text] = /^([\w-]{1,16})[:=-]([^=].*)$/.exec(text) ?? [];
  const named = prefix === undefined ? undefined : findHashAlgorithm(prefix);
  if (prefix !== undefined && !named) return `unknown hash algorithm '${prefix}'`;
  if (named && required && atLength(required, digestLength(named)) !== named)
    return `the digest is ${named}, not ${required}`;

  const hex = toHex(value);
  if (!hex) return 'the digest is neither hex nor base64';
  const bytes = hex.length / 2;
  const stated = named ?? required;
  let algorithm: HashAlgorithm | undefined;
  for (const clue of stated ? [stated] : likely) algorithm ??= clue && atLength(clue, bytes);
  if (stated && !algorithm)
    return `${stated} gives ${digestLength(stated) * 2} hex digits, not ${hex.length}`;
  algorithm ??= algorithmsOfLength(bytes)[0];
  return algorithm
    ? { algorithm, hex, assumed: !stated }
    : `no known algorithm gives ${hex.length} hex digits`;
}

/** For digests that callers get, which compare as equal however they were written. */
export function hideAssumed<T extends Digest>(digest: T): T {
  return Object.defineProperty(digest, 'assumed', { value: digest.assumed, enumerable: false });
}

/** The length of a digest is the measure of its algorithm's strength. */
export function strongestOf<T extends Digest>(digests: readonly T[]): T | undefined {
  return digests.toSorted((a, b) => b.hex.length - a.hex.length)[0];
}

/**
 * Reads an expected digest: `sha256:HEX`, an SRI string (`sha256-BASE64`; of several, the strongest), or bare
 * hex (which may be spaced) or base64. A bare digest is of `algorithm`, or else of the SHA-2, SHA-1 or MD5 that has its length.
 *
 * @example
 * parseDigest('md5:900150983CD24FB0D6963F7D28E17F72'); // { algorithm: 'md5', hex: '90015098…' }
 */
export function parseDigest(text: string, algorithm?: HashAlgorithm): Digest {
  const words = text
    .trim()
    .replace(/(?<=^|[\s:=])[\da-f]{2,8}(?:(?:\s+|:)[\da-f]{2,8}){3,63}$/i, (hex) =>
      hex.replaceAll(/[\s:]/g, ''),
    )
    .replace(/:\s+/, ':')
    .split(/\s+/);
  const digests = words.map((word, index) => {
    const digest = word ? readDigest(word, { required: algorithm }) : 'it is empty';
    if (typeof digest !== 'string') return digest;
    const reason = index > 0 ? `it goes on with '${word}'` : digest;
    throw new BadFormatError(`'${text}' is not a digest: ${reason}`, {
      hint: 'write it as HEX, sha256:HEX or sha256-BASE64',
    });
  });
  if (new Set(digests.map((digest) => digest.algorithm)).size < digests.length)
    throw new BadFormatError(`'${text}' holds several digests of one algorithm`);
  return hideAssumed(strongestOf(digests)!);
}

/** Writes a digest as hex, as base64, or for Subresource Integrity (`sha256-BASE64`). */
export function formatDigest({ algorithm, hex }: Digest, encoding: DigestEncoding = 'hex'): string {
  if (encoding === 'hex') return hex;
  const base64 = Buffer.from(hex, 'hex').toString('base64');
  return encoding === 'sri' ? `${algorithm}-${base64}` : base64;
}

/**
 * Throws {@link DigestMismatchError} unless `actual` is the expected digest.
 *
 * @param subject What was hashed, for the message.
 * @example
 * const expected = parseDigest(text);
 * verifyDigest(expected, await hashFile(expected.algorithm, 'a.tgz'), "'a.tgz'");
 */
export function verifyDigest(expected: Digest, actual: Uint8Array, subject = 'the data'): void {
  const hex = asBuffer(actual).toString('hex');
  if (hex !== expected.hex)
    throw new DigestMismatchError(subject, expected, { algorithm: expected.algorithm, hex });
}
