import type * as OpenPgp from 'openpgp';
import { BadFormatError } from '../../../errors/index.js';
import { SignatureError } from '../../errors.js';
import { checkAny, checkEach } from '../checks.js';
import type { Expectations } from '../expectations.js';
import { expired, mismatch, unknownKey, weakHash } from '../problems.js';
import type { SignatureCheck, Verification } from '../types.js';
import { readKeyring } from './keyring.js';
import { isMismatch, type Library, loadLibrary, reasonOf } from './library.js';
import { joinPackets, type Packet, SignatureType, Tag } from './packets.js';
import { findSigningKey } from './signing-key.js';
import { trimLinesAsGpg } from './text-mode.js';

/** By the numbers in RFC 9580. */
const WEAK_HASHES: Readonly<Record<number, string>> = { 1: 'MD5', 2: 'SHA-1', 3: 'RIPEMD-160' };
const ALLOWED_TAGS: readonly number[] = [Tag.signature, Tag.marker, Tag.padding];

/** The library pulls the data from a stream, and a check is pushed it. */
async function startCheck(
  { openpgp, config }: Library,
  packet: OpenPgp.SignaturePacket,
  key: OpenPgp.Key | OpenPgp.Subkey,
  verification: Verification,
): Promise<SignatureCheck> {
  const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>();
  const writer = writable.getWriter();
  const message = await openpgp.createMessage({ binary: readable });
  const outcome = packet
    .verify(key.keyPacket, packet.signatureType!, message.packets[0]!, null as never, true, config)
    .then(
      () => undefined,
      (error: unknown) => error,
    );
  // The library hashes what passes through the message, so the message must be read.
  (message.getLiteralData() as ReadableStream<Uint8Array>).pipeTo(new WritableStream()).catch(() => {});
  return {
    write: async (chunk) => void (await Promise.race([writer.write(new Uint8Array(chunk)), outcome])),
    async finish() {
      writer.close().catch(() => {});
      const error = await outcome;
      if (error === undefined) return verification;
      if (isMismatch(error)) throw mismatch();
      throw new SignatureError('mismatch', `the OpenPGP signature is refused: ${reasonOf(error)}`, {
        cause: error,
      });
    },
  };
}

async function readSignatures(
  { openpgp, config }: Library,
  packets: readonly Packet[],
): Promise<OpenPgp.SignaturePacket[]> {
  if (packets.some(({ tag }) => !ALLOWED_TAGS.includes(tag)))
    throw new BadFormatError('the OpenPGP signature holds more than signatures');
  const signature = await openpgp
    .readSignature({ binarySignature: joinPackets(packets), config })
    .catch((cause: unknown) => {
      throw new BadFormatError(`the OpenPGP signature cannot be read: ${reasonOf(cause)}`, { cause });
    });
  const signatures = [...signature.packets].filter((packet) => packet instanceof openpgp.SignaturePacket);
  if (signatures.length > 0) return signatures;
  throw new BadFormatError('the OpenPGP signature is damaged, or of a version that is not supported');
}

/** A file may hold the signatures of several people, of which one must hold. */
export async function checkOpenPgpSignatures(
  packets: readonly Packet[],
  { signers, refuseExpired = false }: Expectations,
): Promise<SignatureCheck> {
  const library = loadLibrary();
  const signatures = await readSignatures(library, packets);
  const keyring = await readKeyring(library, signers.openpgp);

  async function checkUnder(key: OpenPgp.Key, packet: OpenPgp.SignaturePacket): Promise<SignatureCheck> {
    const { part, expiredOn } = await findSigningKey(library, keyring, key, packet, refuseExpired);
    const { user } = await key
      .getPrimaryUser(null as never, undefined, library.config)
      .catch(() => ({ user: undefined }));
    const verification: Verification = {
      format: 'openpgp',
      signer: user?.userID?.userID ?? '',
      fingerprint: key.getFingerprint().toUpperCase(),
      ...(expiredOn && { keyExpired: expiredOn }),
    };
    const start = (): Promise<SignatureCheck> => startCheck(library, packet, part, verification);
    if ((packet.signatureType as number) === SignatureType.binary) return start();
    return checkAny([trimLinesAsGpg(await start()), await start()]);
  }

  return checkEach(signatures, (packet) => {
    const { issuerKeyID: id, issuerFingerprint, signatureType, hashAlgorithm } = packet;
    const keys = keyring.keys.filter((key) => key.getKeys(id).length > 0);
    const issuer = issuerFingerprint ? Buffer.from(issuerFingerprint).toString('hex') : id.toHex();
    if (keys.length === 0) throw unknownKey('OpenPGP', issuer.toUpperCase());
    if ((signatureType as number) > SignatureType.text)
      throw new BadFormatError('the OpenPGP signature is not one of a file');
    if (WEAK_HASHES[hashAlgorithm!]) throw weakHash(WEAK_HASHES[hashAlgorithm!]!);
    const end = packet.getExpirationTime();
    if (end instanceof Date && end <= new Date()) throw expired('the OpenPGP signature', end);
    return checkEach(keys, (key) => checkUnder(key, packet));
  });
}
