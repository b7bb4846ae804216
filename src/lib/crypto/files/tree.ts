import { NotADirectoryError } from '../../errors/index.js';
import { asPrefix, statusOf } from '../../fs/internal.js';
import { plainPath, type TaskOptions } from '../../io/index.js';
import type { CryptoBuffer } from '../bytes.js';
import { formatChecksumLine } from '../checksums/format.js';
import type { HashAlgorithm } from '../hash/algorithms.js';
import { createHashes, type HashOptions } from '../hash/hash.js';
import { hashFileBatches, type ListingOptions } from './list.js';

/** Several digests of a folder, in one pass. */
export async function hashTreeAll(
  algorithms: readonly HashAlgorithm[],
  folder: string,
  options: HashOptions & TaskOptions & Pick<ListingOptions, 'leavesOut'> = {},
): Promise<CryptoBuffer[]> {
  const states = await createHashes(algorithms, options);
  if (!statusOf(folder, { follow: true, action: 'cannot list' }).isDirectory())
    throw new NotADirectoryError(`cannot list '${folder}'`, { path: folder });

  const start = asPrefix(plainPath(folder)).length;
  for await (const batch of hashFileBatches([folder], { ...options, algorithms, recursive: true })) {
    const failure = batch.find(({ error }) => error)?.error;
    if (failure) throw failure;
    states.forEach((state, i) => {
      const lines = batch.map(({ path, digests }) =>
        formatChecksumLine(digests![i]!, `./${path.slice(start)}`),
      );
      state.update(lines.join(''));
    });
  }
  return states.map((state) => state.digest());
}

/**
 * One digest for the names and contents of all regular files below a folder. It is the digest of their
 * checksum list, so for SHA-256 it equals, inside the folder,
 * `find . -type f -print0 | LC_ALL=C sort -z | xargs -0r sha256sum | sha256sum`.
 */
export async function hashTree(
  algorithm: HashAlgorithm,
  folder: string,
  options?: HashOptions & TaskOptions,
): Promise<CryptoBuffer> {
  return (await hashTreeAll([algorithm], folder, options))[0]!;
}
