import { asBuffer } from '../../io/index.js';
import { defineGroup } from './entry.js';

/** `Hash` cannot wait, so what BLAKE needs without its add-on is loaded beforehand. */
async function loadHashing(): Promise<typeof import('../../crypto/index.js')> {
  await (await import('../../crypto/internal.js')).prepareHashes(['blake3', 'blake2b-256']);
  return import('../../crypto/index.js');
}

export const HASHES = defineGroup(loadHashing, {
  title: 'Hashes',
  intro: 'Digests are in lower-case hex. The algorithms are those of `sundry hash`.',
  errors: [{ name: 'DigestMismatchError', parent: 'Error', make: (crypto) => crypto.DigestMismatchError }],
  routines: [
    {
      signature: 'Text Hash(Bytes data, Text algorithm = "sha256")',
      doc: 'The digest of text or bytes.',
      effects: [],
      make:
        ({ hash, parseHashAlgorithm }) =>
        (data: Buffer, algorithm: string) =>
          hash(parseHashAlgorithm(algorithm), data).toHex(),
    },
    {
      signature: 'Text Hmac(Bytes data, Bytes key, Text algorithm = "sha256")',
      doc: 'Its HMAC under a key.',
      effects: [],
      make:
        ({ hmac, parseHashAlgorithm }) =>
        (data: Buffer, key: Buffer, algorithm: string) =>
          hmac(parseHashAlgorithm(algorithm), key, data).toHex(),
    },
    {
      signature: 'Text HashFile(Text path, Text algorithm = "sha256")',
      doc: 'The digest of a file of any size.',
      effects: ['read'],
      waits: true,
      make:
        ({ hashFile, parseHashAlgorithm }, run) =>
        async (path: string, algorithm: string) =>
          (await hashFile(parseHashAlgorithm(algorithm), path, { signal: run.signal })).toHex(),
    },
    {
      signature: 'Text HashTree(Text folder, Text algorithm = "sha256")',
      doc: 'One digest for the names and contents of all files below a folder.',
      effects: ['read'],
      waits: true,
      make:
        ({ hashTree, parseHashAlgorithm }, run) =>
        async (folder: string, algorithm: string) =>
          (await hashTree(parseHashAlgorithm(algorithm), folder, { signal: run.signal })).toHex(),
    },
    {
      signature: 'VerifyFile(Text path, Text digest)',
      doc: 'Throws a `DigestMismatchError` unless it has this digest: `sha256:HEX`, bare hex or an SRI string.',
      effects: ['read'],
      waits: true,
      make:
        ({ hashFile, parseDigest, verifyDigest }, run) =>
        async (path: string, digest: string) => {
          const expected = parseDigest(digest);
          verifyDigest(
            expected,
            await hashFile(expected.algorithm, path, { signal: run.signal }),
            `'${path}'`,
          );
        },
    },
    {
      signature: 'Logical SameSecret(Bytes a, Bytes b)',
      doc: 'Compares in a time that does not show where they differ.',
      effects: [],
      make:
        ({ CryptoBuffer }) =>
        (a: Buffer, b: Buffer) =>
          CryptoBuffer.copy(a).equals(b),
    },
    {
      signature: 'Bytes RandomBytes(Number count)',
      doc: "From the system's secure generator.",
      effects: [],
      make:
        ({ randomBytes }) =>
        (count: number) =>
          asBuffer(randomBytes(count)),
    },
    {
      signature:
        'Bytes DeriveKey(Bytes passphrase, Bytes salt, Number length = 32, Number iterations = 600000)',
      doc: 'By PBKDF2 with SHA-256.',
      effects: [],
      waits: true,
      make:
        ({ pbkdf2 }, run) =>
        async (passphrase: Buffer, salt: Buffer, length: number, iterations: number) =>
          asBuffer(await pbkdf2(passphrase, salt, { length, iterations, signal: run.signal })),
    },
  ],
});
