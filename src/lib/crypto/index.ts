export { type Bytes, CryptoBuffer } from './bytes.js';
export { findChecksum } from './checksums/find.js';
export {
  type ChecksumEntry,
  type ChecksumList,
  type ChecksumListOptions,
  type ChecksumProblem,
  parseChecksumList,
} from './checksums/parse.js';
export { DigestMismatchError } from './errors.js';
export { digestLength, HASH_ALGORITHMS, type HashAlgorithm, parseHashAlgorithm } from './hash/algorithms.js';
export { type Digest, type DigestEncoding, formatDigest, parseDigest, verifyDigest } from './hash/digest.js';
export { Hash, hash, hashFile, type HashOptions, hashStream, hmac } from './hash/hash.js';
export { checkChecksums, type CheckOptions, type CheckResult } from './checksums/check.js';
export { type ChecksumLineOptions, formatChecksumLine } from './checksums/format.js';
export { type FileDigests, hashFiles, type HashFilesOptions } from './files/list.js';
export { hashTree } from './files/tree.js';
