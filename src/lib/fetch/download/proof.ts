import { parseUrl } from '../request/url.js';
import { findListedDigest, tryDigest } from './checksum.js';
import { readCompanion } from './companion.js';
import type { DownloadOptions } from './options.js';
import type { Proof } from './verifier.js';

/** What the body at `url` must be shown to be, if anything. */
export async function findProof(
  address: string | URL,
  path: string | undefined,
  options: DownloadOptions,
): Promise<Proof | undefined> {
  const { checksum } = options;
  if (checksum === undefined) return undefined;
  if (typeof checksum !== 'string') return { digest: checksum };
  const { url } = parseUrl(address);
  return {
    digest:
      tryDigest(checksum) ??
      findListedDigest(await readCompanion(checksum, url, options), checksum, url, path),
  };
}
