import type { ByteSource } from '../../io/index.js';
import { encryptAge } from '../age/age.js';
import { writeArmor } from '../age/armor.js';
import type { Recipient } from '../age/types.js';
import { Cipher } from '../cipher/cipher.js';
import { isPostQuantum } from '../keys/native.js';
import { parseIdentities, parseRecipients, recipientOf } from '../keys/parse.js';
import { warn } from '../keys/source.js';
import type { Chunks } from '../streams.js';
import { writeBase64 } from './base64.js';
import { encryptJwe } from './jwe.js';
import { encryptOpenssl } from './openssl.js';
import { checkFormat, type EncryptOptions, rawKeyOf, refuseForeignOptions } from './options.js';

async function gatherRecipients(options: EncryptOptions): Promise<Recipient[]> {
  const recipients = await parseRecipients(options.recipients ?? [], options);
  for (const identity of await parseIdentities(options.identities ?? [], options))
    recipients.push(await recipientOf(identity));
  if (recipients.some(isPostQuantum) && !recipients.every(isPostQuantum))
    warn(options, 'not every recipient is post-quantum, so neither is the file');
  return recipients;
}

/** Reads the keys, asks for any passphrase, and returns the ciphertext, which reads `source` as it is read. */
export async function startEncrypting(source: ByteSource, options: EncryptOptions): Promise<Chunks> {
  const { format = 'age', armor } = options;
  checkFormat(format);
  refuseForeignOptions(format, options);
  if (format === 'jwe') return encryptJwe(source, await gatherRecipients(options));
  if (format === 'age') {
    const file = await encryptAge(source, { ...options, recipients: await gatherRecipients(options) });
    return armor ? writeArmor(file) : file;
  }
  const file =
    format === 'openssl'
      ? await encryptOpenssl(source, options)
      : new Cipher(options.cipher).encryptStream(source, rawKeyOf(options), options.iv);
  return armor ? writeBase64(file) : file;
}
