import { tagOf } from '../hash/algorithms.js';
import { type DigestEncoding, formatDigest } from '../hash/digest.js';
import type { Digest } from '../hash/types.js';

export interface ChecksumLineOptions {
  /** Write `SHA256 (name) = digest`. */
  tag?: boolean | undefined;
  /** End with NUL, and leave the name as it is. */
  zero?: boolean | undefined;
  /** Write `*` before the name, as `sha256sum --binary` does. */
  binary?: boolean | undefined;
  /** Default: hex. */
  encoding?: DigestEncoding | undefined;
  /** The digest is an HMAC, which a tag says. */
  hmac?: boolean | undefined;
}

/** A name as coreutils writes it in a line, which must then start with a backslash. */
export function escapeName(name: string): string {
  return name.replaceAll('\\', '\\\\').replaceAll('\n', '\\n').replaceAll('\r', '\\r');
}

/** A line as `sha256sum` writes it, with its terminator. */
export function formatChecksumLine(
  digest: Digest,
  path: string,
  { tag, zero, binary, encoding, hmac }: ChecksumLineOptions = {},
): string {
  const escaped = !zero && /[\\\n\r]/.test(path);
  const name = escaped ? escapeName(path) : path;
  const text = formatDigest(digest, encoding);
  const line = tag
    ? `${hmac ? 'HMAC-' : ''}${tagOf(digest.algorithm)} (${name}) = ${text}`
    : `${text} ${binary ? '*' : ' '}${name}`;
  return `${escaped ? '\\' : ''}${line}${zero ? '\0' : '\n'}`;
}
