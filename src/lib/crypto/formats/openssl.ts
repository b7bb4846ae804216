import { BadFormatError, IllegalArgumentError } from '../../errors/index.js';
import { type ByteSource, peek } from '../../io/index.js';
import { type Passphrase, resolvePassphrase } from '../arguments.js';
import { Cipher } from '../cipher/cipher.js';
import type { CipherName } from '../cipher/names.js';
import { DecryptionError } from '../errors.js';
import type { HashAlgorithm } from '../hash/algorithms.js';
import { Hash } from '../hash/hash.js';
import { pbkdf2 } from '../kdf.js';
import { randomBytes } from '../random.js';
import { type Chunks, prepend, skipBytes } from '../streams.js';
import { OPENSSL_MAGIC } from './recognize.js';

/** What `openssl enc` takes as options and does not record in the file. */
export interface OpensslSettings {
  passphrase?: Passphrase | undefined;
  /** Default: aes-256-cbc. */
  cipher?: CipherName | undefined;
  /** `legacy` is what `openssl enc` does without `-pbkdf2`. Default: pbkdf2. */
  kdf?: 'pbkdf2' | 'legacy' | undefined;
  /** For PBKDF2. Default: 10,000. */
  iterations?: number | undefined;
  /** Default: sha256. */
  digest?: HashAlgorithm | undefined;
  /**
   * 8 bytes. Default: random. To decrypt, it is needed only for a file that does not hold its salt, and is empty
   * for one made with `-nosalt`.
   */
  salt?: Uint8Array | undefined;
  signal?: AbortSignal | undefined;
}

const SALT_LENGTH = 8;
const HEADER_LENGTH = OPENSSL_MAGIC.length + SALT_LENGTH;

/** OpenSSL's EVP_BytesToKey with one round. */
function deriveLegacy(
  passphrase: string,
  salt: Uint8Array,
  digest: HashAlgorithm,
  length: number,
): Uint8Array {
  let bytes: Uint8Array = new Uint8Array();
  for (let block = bytes; bytes.length < length; bytes = Buffer.concat([bytes, block]))
    block = new Hash(digest).update(block).update(passphrase).update(salt).digest();
  return bytes.subarray(0, length);
}

async function deriveKeyAndIv(
  cipher: Cipher,
  salt: Uint8Array,
  settings: OpensslSettings,
): Promise<[Uint8Array, Uint8Array]> {
  const { kdf = 'pbkdf2', iterations, digest = 'sha256', signal } = settings;
  if (kdf !== 'pbkdf2' && kdf !== 'legacy')
    throw new IllegalArgumentError(`unknown key derivation '${String(kdf)}'`);
  if (kdf === 'legacy' && iterations !== undefined)
    throw new IllegalArgumentError('the legacy key derivation has no iterations');
  const passphrase = await resolvePassphrase(settings.passphrase);
  const length = cipher.keyLength + cipher.ivLength;
  const bytes =
    kdf === 'legacy'
      ? deriveLegacy(passphrase, salt, digest, length)
      : await pbkdf2(passphrase, salt, { iterations: iterations ?? 10_000, digest, length, signal });
  return [bytes.subarray(0, cipher.keyLength), bytes.subarray(cipher.keyLength)];
}

function checkSalt({ length }: Uint8Array): void {
  if (length !== SALT_LENGTH)
    throw new IllegalArgumentError(`the salt must be ${SALT_LENGTH} bytes, not ${length}`);
}

/** The salt always goes into the file, though OpenSSL 3 leaves out one that it was given. */
export async function encryptOpenssl(source: ByteSource, settings: OpensslSettings): Promise<Chunks> {
  const { salt = randomBytes(SALT_LENGTH) } = settings;
  checkSalt(salt);
  const cipher = new Cipher(settings.cipher);
  const body = cipher.encryptStream(source, ...(await deriveKeyAndIv(cipher, salt, settings)));
  return prepend(Buffer.concat([Buffer.from(OPENSSL_MAGIC), salt]), body);
}

async function* suggestSettings(plaintext: Chunks): AsyncGenerator<Uint8Array, void> {
  try {
    yield* plaintext;
  } catch (cause) {
    if (!(cause instanceof DecryptionError)) throw cause;
    throw new DecryptionError(cause.message.replace('the key', 'the passphrase'), {
      hint: 'openssl enc without -pbkdf2 needs --kdf legacy, and before OpenSSL 1.1.0 also --digest md5; --cipher and --iter must match too',
      cause,
    });
  }
}

export async function decryptOpenssl(file: ByteSource, settings: OpensslSettings): Promise<Chunks> {
  if (settings.salt?.length) checkSalt(settings.salt);
  const { head, source } = await peek(file, HEADER_LENGTH);
  const salted = head.toString('latin1').startsWith(OPENSSL_MAGIC);
  if (salted && head.length < HEADER_LENGTH) throw new DecryptionError('the data is cut short');
  const salt = salted ? head.subarray(OPENSSL_MAGIC.length) : settings.salt;
  if (!salt) {
    throw new BadFormatError(`it does not start with ${OPENSSL_MAGIC}`, {
      hint: 'if openssl enc was given -S or -nosalt, give --salt or --no-salt',
    });
  }
  const cipher = new Cipher(settings.cipher);
  const body = salted ? skipBytes(source, HEADER_LENGTH) : source;
  return suggestSettings(cipher.decryptStream(body, ...(await deriveKeyAndIv(cipher, salt, settings))));
}
