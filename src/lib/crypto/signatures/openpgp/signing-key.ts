import type * as OpenPgp from 'openpgp';
import { SignatureError } from '../../errors.js';
import { dayOf, expired, RENEWAL_HINT, revoked } from '../problems.js';
import type { Keyring } from './keyring.js';
import { type Library, nameOf, reasonOf } from './library.js';
import { checkRevocations, designationsOf } from './revocations.js';

export interface SigningKey {
  part: OpenPgp.Key | OpenPgp.Subkey;
  /** When it expired, if that was after it signed and before now. */
  expiredOn: Date | undefined;
}

/** Tells the library to judge no date. */
const ANY_TIME = null as never;

/** The earliest end of the key and of its signing subkey, by their latest self-signatures. */
async function findEnd(
  { config }: Library,
  key: OpenPgp.Key,
  subkey: OpenPgp.Subkey | undefined,
): Promise<{ what: string; end: Date } | undefined> {
  const ends = [
    { what: nameOf(key), end: await key.getExpirationTime(undefined, config) },
    { what: `the signing subkey of ${nameOf(key)}`, end: await subkey?.getExpirationTime(ANY_TIME, config) },
  ];
  return ends
    .flatMap(({ what, end }) => (end instanceof Date ? [{ what, end }] : []))
    .sort((a, b) => a.end.getTime() - b.end.getTime())[0];
}

/**
 * Finds the part of `key` that made a signature, and throws unless it was valid then. As in gpg, the latest
 * self-signature says how long a key is valid: an export drops those that were in force before it was extended.
 */
export async function findSigningKey(
  library: Library,
  keyring: Keyring,
  key: OpenPgp.Key,
  { issuerKeyID: id, created }: OpenPgp.SignaturePacket,
  refuseExpired: boolean,
): Promise<SigningKey> {
  const [subkey] = key.getKeyID().equals(id) ? [] : key.getSubkeys(id);
  await checkRevocations(library, keyring, key, subkey);
  // The library rejects a self-signature that names a revoker, since it does not look for that one's revocations.
  for (const designation of designationsOf(library, key)) designation.revocationKeyClass = null;

  const part = await key.getSigningKey(id, ANY_TIME, undefined, library.config).catch((error: unknown) => {
    const reason = reasonOf(error);
    if (/revoked/.test(reason)) throw revoked(nameOf(key));
    const problem = /weak|insecure/i.test((error as Error).message) ? 'weak' : 'unknown-key';
    throw new SignatureError(problem, `${nameOf(key)} cannot be used: ${reason}`);
  });
  if (created! < part.getCreationTime())
    throw new SignatureError('expired', `the signature is dated before ${nameOf(key)} was made`);

  const { what, end } = (await findEnd(library, key, subkey)) ?? {};
  if (!end || end > new Date()) return { part, expiredOn: undefined };
  if (refuseExpired) throw expired(what!, end);
  if (created! < end) return { part, expiredOn: end };
  const message = `${what} expired on ${dayOf(end)}, before it signed on ${dayOf(created!)}`;
  throw new SignatureError('expired', message, { hint: RENEWAL_HINT });
}
