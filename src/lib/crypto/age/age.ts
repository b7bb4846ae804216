import { IllegalArgumentError } from '../../errors/index.js';
import { checkLimit } from '../../errors/internal.js';
import type { ByteSource } from '../../io/index.js';
import { type Passphrase, resolvePassphrase } from '../arguments.js';
import { type Batch, batched } from '../batches.js';
import { identityNeeded, passphraseNeeded, WrongKeyError } from '../errors.js';
import { RECIPIENT_LIMIT } from '../limits.js';
import { randomBytes } from '../random.js';
import { type Chunks, prepend } from '../streams.js';
import { prepareAead } from './aead.js';
import { formatHeader, type Header, readHeader, type Stanza, verifyHeader } from './header.js';
import { wrapNewFileKey } from './hybrid.js';
import { openPayload, sealPayload } from './payload.js';
import { findPassphraseLock, lockWithPassphrase, unlockWithPassphrase } from './scrypt.js';
import type { Identity, Recipient } from './types.js';
import { FILE_KEY_LENGTH } from './wrap.js';

export interface AgeLocks {
  recipients: readonly Recipient[];
  passphrase?: Passphrase | undefined;
  workFactor?: number | undefined;
  signal?: AbortSignal | undefined;
}

export interface AgeKeys {
  identities: readonly Identity[];
  passphrase?: Passphrase | undefined;
  maxWorkFactor?: number | undefined;
  signal?: AbortSignal | undefined;
}

async function createFileKey(locks: AgeLocks): Promise<{ fileKey: Uint8Array; stanzas: Stanza[] }> {
  const { recipients, passphrase, workFactor, signal } = locks;
  if (passphrase !== undefined && recipients.length > 0)
    throw new IllegalArgumentError('an age file is for either a passphrase or recipients, not both');
  if (passphrase === undefined && recipients.length === 0)
    throw new IllegalArgumentError('a recipient or a passphrase is needed');
  checkLimit(RECIPIENT_LIMIT, recipients.length);

  const delegated = recipients.filter(({ wrap }) => !wrap).map(({ text }) => text);
  const { fileKey, stanzas } =
    delegated.length > 0
      ? await wrapNewFileKey(delegated)
      : { fileKey: randomBytes(FILE_KEY_LENGTH), stanzas: [] };
  for (const { wrap } of recipients) if (wrap) stanzas.push(await wrap(fileKey));
  if (passphrase !== undefined)
    stanzas.push(await lockWithPassphrase(fileKey, await resolvePassphrase(passphrase), workFactor, signal));
  return { fileKey, stanzas };
}

export async function encryptAge(source: ByteSource, locks: AgeLocks): Promise<Chunks> {
  await prepareAead();
  const { fileKey, stanzas } = await createFileKey(locks);
  return batched(prepend<Batch>([formatHeader(stanzas, fileKey)], sealPayload(fileKey, source)));
}

async function findFileKey(header: Header, keys: AgeKeys): Promise<Uint8Array> {
  const { identities, passphrase, maxWorkFactor, signal } = keys;
  const lock = findPassphraseLock(header, maxWorkFactor);
  if (lock) {
    if (passphrase === undefined) throw passphraseNeeded();
    const fileKey = await unlockWithPassphrase(lock, await resolvePassphrase(passphrase), signal);
    if (fileKey) return fileKey;
    throw new WrongKeyError('the passphrase is wrong');
  }

  for (const identity of identities) {
    const fileKey = await identity.unwrap(header);
    if (fileKey) return fileKey;
  }
  const types = [...new Set(header.stanzas.map(({ type }) => type.slice(0, 32)))].slice(0, 5).join(', ');
  if (identities.length === 0) throw identityNeeded(`encrypted to keys (${types})`);
  throw new WrongKeyError(`no identity matches any of its recipients (${types})`);
}

export async function decryptAge(source: ByteSource, keys: AgeKeys): Promise<Chunks> {
  await prepareAead();
  const { header, rest } = await readHeader(source);
  const fileKey = await findFileKey(header, keys);
  verifyHeader(header, fileKey);
  return batched(openPayload(fileKey, rest));
}
