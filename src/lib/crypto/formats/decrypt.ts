import { BadFormatError } from '../../errors/index.js';
import { type ByteSource, peek } from '../../io/index.js';
import { decryptAge } from '../age/age.js';
import { readArmor } from '../age/armor.js';
import type { Identity } from '../age/types.js';
import { Cipher } from '../cipher/cipher.js';
import { passphraseNeeded } from '../errors.js';
import { parseIdentities } from '../keys/parse.js';
import type { Chunks } from '../streams.js';
import { readBase64 } from './base64.js';
import { decryptJwe } from './jwe.js';
import { decryptOpenssl } from './openssl.js';
import { checkFormat, type DecryptOptions, rawKeyOf } from './options.js';
import { type Format, HEAD_LENGTH, recognizeFormat, refuseMangled } from './recognize.js';

function unrecognized(head: Buffer, format: Format | undefined): BadFormatError {
  if (head.length === 0) return new BadFormatError('it is empty');
  if (format) return new BadFormatError(`it is not in the ${format} format`);
  return new BadFormatError('it is not in the age, jwe or openssl format', {
    hint: head.includes('-----BEGIN PGP') ? 'it is for gpg' : 'ciphertext with no header needs --format',
  });
}

/** Settles the format, and returns the data without its armor. */
async function identify(
  file: ByteSource,
  options: DecryptOptions,
): Promise<{ format: Format; source: ByteSource }> {
  const { format, armor } = options;
  if (format !== undefined) checkFormat(format);

  const { head, source } = await peek(file, HEAD_LENGTH);
  const found = format === 'raw' ? undefined : recognizeFormat(head);
  if (!found) {
    const assumed = format ?? (options.salt && 'openssl');
    if (assumed !== 'raw' && assumed !== 'openssl') throw unrecognized(head, format);
    if (!armor) refuseMangled(head);
    return { format: assumed, source: armor ? readBase64(source) : source };
  }
  if (format && found.format !== format)
    throw new BadFormatError(`it is in the ${found.format} format, not ${format}`);
  const unarmor = found.format === 'age' ? readArmor : readBase64;
  return { format: found.format, source: found.armored ? unarmor(source) : source };
}

export function readIdentities(options: DecryptOptions): Promise<Identity[]> {
  return parseIdentities(options.identities ?? [], options);
}

/** Reads the header, finds the key, and returns the plaintext, which reads the rest of `file` as it is read. */
export async function startDecrypting(
  file: ByteSource,
  identities: readonly Identity[],
  options: DecryptOptions,
): Promise<{ format: Format; plaintext: Chunks }> {
  const { format, source } = await identify(file, options);
  switch (format) {
    case 'age':
      return { format, plaintext: await decryptAge(source, { ...options, identities }) };
    case 'jwe':
      return { format, plaintext: await decryptJwe(source, identities) };
    case 'openssl':
      if (options.passphrase === undefined) throw passphraseNeeded();
      return { format, plaintext: await decryptOpenssl(source, options) };
    case 'raw':
      return {
        format,
        plaintext: new Cipher(options.cipher).decryptStream(source, rawKeyOf(options), options.iv),
      };
  }
}
