import { BadFormatError } from '../../errors/index.js';
import { DecryptionError } from '../errors.js';
import { binaryArgument, type Header, parseHeader, type Stanza, stanzasOfType } from './header.js';
import { WRAPPED_KEY_LENGTH } from './wrap.js';

/* Post-quantum and hardware-tag recipients are left to the age package, which loads only for them. */

const SHARE_LENGTH = 1120;

/**
 * Wraps a new file key for these recipients. The package will not take a key of ours, so it encrypts nothing
 * to them and to one more recipient, which keeps the key that it is handed.
 */
export async function wrapNewFileKey(
  recipients: string[],
): Promise<{ fileKey: Uint8Array; stanzas: Stanza[] }> {
  const { Encrypter } = await import('age-encryption');
  const encrypter = new Encrypter();
  let fileKey!: Uint8Array;
  encrypter.addRecipient({ wrapFileKey: (key) => ((fileKey = key.slice()), []) });
  try {
    for (const recipient of recipients) encrypter.addRecipient(recipient);
    const { stanzas } = parseHeader(Buffer.from(await encrypter.encrypt('')))!;
    return { fileKey, stanzas };
  } catch (cause) {
    throw new BadFormatError('a post-quantum or tag recipient is not a valid public key', { cause });
  }
}

export async function unwrapHybrid(header: Header, identity: string): Promise<Uint8Array | undefined> {
  const stanzas = stanzasOfType(header, 'mlkem768x25519', 1, WRAPPED_KEY_LENGTH);
  if (stanzas.length === 0) return undefined;
  for (const stanza of stanzas) binaryArgument(stanza, 0, SHARE_LENGTH);

  const { Decrypter } = await import('age-encryption');
  const decrypter = new Decrypter();
  // The package's errors have no codes. This identity is reached only if the real one does not fit.
  let unmatched = false;
  decrypter.addIdentity(identity);
  decrypter.addIdentity({ unwrapFileKey: () => ((unmatched = true), null) });
  try {
    return await decrypter.decryptHeader(header.bytes);
  } catch (cause) {
    if (unmatched) return undefined;
    throw new DecryptionError('the age header has been changed', { cause });
  }
}

export async function hybridRecipientOf(identity: string): Promise<string> {
  const { identityToRecipient } = await import('age-encryption');
  return identityToRecipient(identity);
}
