export { type Bytes, CryptoBuffer } from './bytes.js';
export { findChecksum } from './checksums/find.js';
export { type ChecksumList, parseChecksumList } from './checksums/parse.js';
export type { ChecksumEntry, ChecksumListOptions, ChecksumProblem } from './checksums/reader.js';
export {
  DecryptionError,
  DigestMismatchError,
  SignatureError,
  type SignatureProblem,
  WrongKeyError,
} from './errors.js';
export { digestLength, HASH_ALGORITHMS, type HashAlgorithm, parseHashAlgorithm } from './hash/algorithms.js';
export type { Digest } from './hash/types.js';
export { type DigestEncoding, formatDigest, parseDigest, verifyDigest } from './hash/digest.js';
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
export { readKeyFolder } from './signatures/key-files.js';
export { sign, signFile, type SignOptions, signStream } from './signatures/sign.js';
export type { SignatureFormat, Verification, VerifyFileOptions, VerifyOptions } from './signatures/types.js';
export { verify, verifyFile, verifyStream } from './signatures/verify.js';
export { rekeyFile, type RekeyOptions } from './formats/rekey.js';
