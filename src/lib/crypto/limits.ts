import type { Limit } from '../errors/index.js';

const MIB = 2 ** 20;

export const AGE_HEADER_LIMIT: Limit = { name: 'the header of an age file', max: 2 * MIB, unit: 'bytes' };
export const RECIPIENT_LIMIT: Limit = {
  name: 'the recipients of an encrypted file',
  max: 1024,
  unit: 'recipients',
};
/** Each step doubles the time and the memory, which at 20 is 1 GiB. */
export const WORK_FACTOR_LIMIT: Limit = {
  name: 'the scrypt work factor of an age file',
  max: 20,
  unit: '',
  flag: '--max-work-factor',
};
export const JWE_PLAINTEXT_LIMIT: Limit = { name: 'the plaintext of a JWE', max: 32 * MIB, unit: 'bytes' };
/** Room for the largest plaintext in base64 and UTF-16. */
export const JWE_FILE_LIMIT: Limit = { name: 'a JWE file', max: 96 * MIB, unit: 'bytes' };
export const JWE_HEADER_LIMIT: Limit = { name: 'a JWE without its ciphertext', max: 4 * MIB, unit: 'bytes' };
export const KEY_FILE_LIMIT: Limit = { name: 'a file of keys', max: 16 * MIB, unit: 'bytes' };
export const SSH_ROUNDS_LIMIT: Limit = {
  name: 'the key derivation of a locked OpenSSH key',
  max: 2048,
  unit: 'rounds',
};
export const ITERATION_LIMIT: Limit = { name: 'the work of PBKDF2', max: 100_000_000, unit: 'iterations' };
export const SCRYPT_LIMIT: Limit = {
  name: 'the work of scrypt (128 × N × r × p)',
  max: 4096 * MIB,
  unit: 'bytes',
};
export const DERIVED_KEY_LIMIT: Limit = { name: 'a derived key', max: 64 * 1024, unit: 'bytes' };
export const RANDOM_LIMIT: Limit = { name: 'one call of randomBytes', max: 1024 * MIB, unit: 'bytes' };
export const SIGNATURE_LIMIT: Limit = { name: 'a signature file', max: 16 * MIB, unit: 'bytes' };
/** These formats sign the data itself, which must then be in memory. */
export const UNHASHED_LIMIT: Limit = {
  name: 'the data of a clearsigned, signify, bare Ed25519 or legacy minisign signature',
  max: 128 * MIB,
  unit: 'bytes',
};
