export { type Bytes, CryptoBuffer } from './bytes.js';
export { findChecksum } from './checksums/find.js';
export {
  type ChecksumEntry,
  type ChecksumList,
  type ChecksumListOptions,
  type ChecksumProblem,
  parseChecksumList,
} from './checksums/parse.js';
export { DecryptionError, DigestMismatchError, WrongKeyError } from './errors.js';
export { digestLength, HASH_ALGORITHMS, type HashAlgorithm, parseHashAlgorithm } from './hash/algorithms.js';
export { type Digest, type DigestEncoding, formatDigest, parseDigest, verifyDigest } from './hash/digest.js';
export { Hash, hash, hashFile, type HashOptions, hashStream, hmac } from './hash/hash.js';
export { checkChecksums, type CheckOptions, type CheckResult } from './checksums/check.js';
export { type ChecksumLineOptions, formatChecksumLine } from './checksums/format.js';
export { type FileDigests, hashFiles, type HashFilesOptions } from './files/list.js';
export { hashTree } from './files/tree.js';
export type { Passphrase } from './arguments.js';
export { Cipher } from './cipher/cipher.js';
export { type ChainMode, type CipherName, CIPHERS, parseCipherName } from './cipher/names.js';
export {
  decrypt,
  decryptFile,
  decryptStream,
  encrypt,
  encryptFile,
  encryptStream,
} from './formats/convert.js';
export { Envelope, type EnvelopeParts } from './formats/envelope.js';
export type { DecryptOptions, EncryptOptions } from './formats/options.js';
export type { Format } from './formats/recognize.js';
export { pbkdf2, type Pbkdf2Options, scrypt, type ScryptOptions } from './kdf.js';
export {
  generateKey,
  type GenerateOptions,
  type KeyPair,
  type KeyType,
  type PublicKeyOptions,
  publicKeysOf,
} from './keys/generate.js';
export { type PemOptions, RsaKey } from './keys/rsa.js';
export { type KeyFile, type KeySource, readKeyFile } from './keys/source.js';
export { randomBytes } from './random.js';
