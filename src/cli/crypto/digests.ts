import { fstatSync } from 'node:fs';
import {
  type Bytes,
  type CryptoBuffer,
  type Digest,
  type HashAlgorithm,
  hashStream,
} from '../../lib/crypto/index.js';
import {
  type FileIdentity,
  hashFileBatches,
  type HashOutcome,
  hashTreeAll,
} from '../../lib/crypto/internal.js';
import { toSundryError } from '../../lib/errors/index.js';
import { encodeName, type TaskOptions } from '../../lib/io/index.js';
import { descriptorOf, STDOUT } from '../terminal.js';

export interface DigestRequest extends TaskOptions {
  algorithms: readonly HashAlgorithm[];
  key: Bytes | undefined;
  text?: string | undefined;
  tree?: boolean | undefined;
  recursive?: boolean | undefined;
  leavesOut?: ((path: string) => boolean) | undefined;
}

function stdoutFile(): FileIdentity | undefined {
  const fd = descriptorOf(STDOUT);
  if (fd === undefined) return undefined;
  const stats = fstatSync(fd, { bigint: true });
  return stats.isFile() && stats.ino !== 0n ? { dev: stats.dev, ino: stats.ino, fd } : undefined;
}

/** The digests of what the command line names: a text, folders or files. */
export async function* computeDigests(
  paths: string[],
  request: DigestRequest,
): AsyncGenerator<HashOutcome[], void> {
  const { algorithms, key, text } = request;
  const label = (digests: CryptoBuffer[]): Digest[] =>
    digests.map((digest, i) => ({ algorithm: algorithms[i]!, hex: digest.toHex() }));

  if (text !== undefined) {
    const digests = await Promise.all(algorithms.map((one) => hashStream(one, [encodeName(text)], { key })));
    yield [{ path: '-', digests: label(digests) }];
  } else if (request.tree) {
    for (const path of paths) {
      yield await hashTreeAll(algorithms, path, request).then(
        (digests) => [{ path, digests: label(digests) }],
        (error) => [{ path, error: toSundryError(error) }],
      );
    }
  } else {
    yield* hashFileBatches(paths, { ...request, stdin: true, output: stdoutFile() });
  }
}
