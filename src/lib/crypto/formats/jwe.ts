import { IllegalArgumentError } from '../../errors/index.js';
import { type ByteSource, collect } from '../../io/index.js';
import type { Identity, Recipient } from '../age/types.js';
import { DecryptionError, identityNeeded } from '../errors.js';
import { JWE_FILE_LIMIT, JWE_PLAINTEXT_LIMIT } from '../limits.js';
import type { Chunks } from '../streams.js';
import { Envelope } from './envelope.js';

export function encryptJwe(source: ByteSource, recipients: readonly Recipient[]): Chunks {
  const keys = recipients.flatMap(({ rsa }) => rsa ?? []);
  if (keys.length === 0 || keys.length < recipients.length)
    throw new IllegalArgumentError('a JWE is encrypted to RSA keys, and only to those');
  return (async function* () {
    const envelope = await Envelope.encrypt(await collect(source, JWE_PLAINTEXT_LIMIT), keys);
    yield Buffer.from(`${JSON.stringify(envelope)}\n`);
  })();
}

export async function decryptJwe(source: ByteSource, identities: readonly Identity[]): Promise<Chunks> {
  const envelope = Envelope.parse(await collect(source, JWE_FILE_LIMIT));
  let failure: DecryptionError = identityNeeded('a JWE', 'RSA ');
  for (const unlock of identities.flatMap(({ rsa }) => rsa ?? [])) {
    const key = await unlock();
    try {
      return [await envelope.decrypt(key)];
    } catch (error) {
      if (!(error instanceof DecryptionError)) throw error;
      failure = error;
    }
  }
  throw failure;
}
