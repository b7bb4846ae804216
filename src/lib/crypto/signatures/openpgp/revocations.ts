import type * as OpenPgp from 'openpgp';
import { asBuffer } from '../../../io/index.js';
import { SignatureError } from '../../errors.js';
import { revoked } from '../problems.js';
import type { Keyring, Revocation } from './keyring.js';
import { isMismatch, type Library, nameOf } from './library.js';
import { joinPackets, SignatureType, signatureTypeOf } from './packets.js';

/* Whatever its reason and date, a revocation is final. One that cannot be checked counts too. */

const KEY_ID_LENGTH = 8;

/** Anew for each use, since the library remembers that a signature has held, and not for which key. */
async function readRevocation(
  { openpgp, config }: Library,
  { packet }: Revocation,
): Promise<OpenPgp.SignaturePacket | undefined> {
  const read = await openpgp
    .readSignature({ binarySignature: joinPackets([packet]), config })
    .catch(() => undefined);
  return read?.packets.find((one) => one instanceof openpgp.SignaturePacket);
}

/** The signatures in which a key names others that may revoke it. */
export function designationsOf({ openpgp }: Library, key: OpenPgp.Key): OpenPgp.SignaturePacket[] {
  return [...key.toPacketList()].filter(
    (packet): packet is OpenPgp.SignaturePacket =>
      packet instanceof openpgp.SignaturePacket &&
      packet.revocationKeyFingerprint !== null &&
      packet.issuerKeyID.equals(key.getKeyID()),
  );
}

/** One signature may name several revokers, of which the library keeps the last. A fingerprint ends with the id. */
function mayRevoke(library: Library, key: OpenPgp.Key, issuer: OpenPgp.KeyID): boolean {
  const id = Buffer.from(issuer.toHex(), 'hex');
  return (
    issuer.equals(key.getKeyID()) ||
    (id.length === KEY_ID_LENGTH &&
      designationsOf(library, key).some(({ signatureData }) => asBuffer(signatureData!).includes(id)))
  );
}

/** Throws if the key is revoked, or the subkey that signed. */
export async function checkRevocations(
  library: Library,
  { keys, revocations }: Keyring,
  key: OpenPgp.Key,
  subkey: OpenPgp.Subkey | undefined,
): Promise<void> {
  for (const revocation of revocations) {
    const isOfKey = signatureTypeOf(revocation.packet) === SignatureType.keyRevocation;
    if (!isOfKey && !subkey) continue;
    const what = isOfKey ? nameOf(key) : `the signing subkey of ${nameOf(key)}`;
    const unchecked = (why: string, hint?: string): SignatureError =>
      new SignatureError('revoked', `${what} may be revoked: ${why}`, { hint });
    const mayBeOwn = revocation.holder === key || revocation.holder === undefined;

    const signature = await readRevocation(library, revocation);
    if (!signature && mayBeOwn) throw unchecked('a revocation among the keys cannot be read');
    if (!signature || !mayRevoke(library, key, signature.issuerKeyID)) continue;

    const id = signature.issuerKeyID;
    const issuer = [key, ...keys].flatMap((one) => one.getKeys(id))[0];
    if (!issuer && !mayBeOwn && revocation.followsKey) continue;
    if (!issuer) {
      throw unchecked(
        `its designated revoker ${id.toHex().toUpperCase()} has issued a revocation`,
        "to have that checked, give the revoker's key too",
      );
    }
    const data = { key: key.keyPacket, bind: subkey?.keyPacket };
    const holds = await signature
      .verify(issuer.keyPacket, signature.signatureType!, data, null as never, false, library.config)
      .then(
        () => true,
        (error: unknown) => !isMismatch(error),
      );
    if (holds) throw revoked(what);
    if (isOfKey && revocation.holder === key && revocation.followsKey)
      throw unchecked('its revocation is damaged');
  }
}
