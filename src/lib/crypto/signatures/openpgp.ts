import type * as OpenPgp from 'openpgp';
import { BadFormatError } from '../../errors/index.js';
import { loadOptional } from '../../io/index.js';
import { SignatureError } from '../errors.js';
import { formatPem } from '../keys/pem.js';
import { checkEach } from './checks.js';
import { expired, mismatch, revoked, unknownKey, weakHash } from './problems.js';
import type { SignatureCheck, Verification } from './types.js';

type Library = typeof OpenPgp;

const KEY_BLOCK = 'PGP PUBLIC KEY BLOCK';
/** By the numbers in RFC 9580. */
const WEAK_HASHES: Readonly<Record<number, string>> = { 1: 'MD5', 2: 'SHA-1', 3: 'RIPEMD-160' };

/** The first byte of a signature packet, in the old and the new form of its header. */
export function isOpenPgpSignature(bytes: Buffer): boolean {
  return [0x88, 0x89, 0x8a, 0xc2].includes(bytes[0]!);
}

function reasonOf(error: unknown): string {
  return (error as Error).message.split(': ').at(-1)!;
}

/** Copies of one key are merged, so that an old copy can hide neither a revocation nor a later expiry. */
async function readKeyring(openpgp: Library, blocks: readonly Buffer[]): Promise<OpenPgp.Key[]> {
  const keys = new Map<string, OpenPgp.Key>();
  const others: string[] = [];
  for (const block of blocks) {
    // A project's file of keys often has an old one that cannot be read, which matters only if it has signed.
    const read = await openpgp.readKeys({ binaryKeys: block }).catch(() => []);
    if (read.length === 0) others.push(formatPem(KEY_BLOCK, block).replace('\n', '\n\n'));
    for (const key of read.map((one) => one.toPublic()))
      keys.set(key.getFingerprint(), (await keys.get(key.getFingerprint())?.update(key)) ?? key);
  }
  for (const block of others) {
    for (const [fingerprint, key] of keys) {
      const revocable = key as OpenPgp.Key & {
        applyRevocationCertificate(text: string): Promise<OpenPgp.Key>;
      };
      keys.set(fingerprint, await revocable.applyRevocationCertificate(block).catch(() => key));
    }
  }
  return [...keys.values()];
}

/**
 * A key is judged as it is now. The library would judge it as of the signature's own date, which the signer
 * chooses, and at which a key that has since been extended has no valid self-signature.
 */
async function findSigningKey(key: OpenPgp.Key, id: OpenPgp.KeyID): Promise<OpenPgp.Key | OpenPgp.Subkey> {
  const what = `the OpenPGP key ${key.getFingerprint().toUpperCase()}`;
  try {
    return await key.getSigningKey(id, new Date());
  } catch (error) {
    const reason = reasonOf(error);
    if (/revoked/.test(reason))
      throw revoked(/^Subkey/.test(reason) ? `the signing subkey of ${what}` : what);
    const ends = await Promise.all([key, ...key.getSubkeys(id)].map((part) => part.getExpirationTime()));
    const end = ends.find((date) => date instanceof Date && date <= new Date());
    if (end) throw expired(end === ends[0] ? what : `the signing subkey of ${what}`, end as Date);
    throw new SignatureError(
      /weak|insecure/i.test(reason) ? 'weak' : 'unknown-key',
      `${what} cannot be used: ${reason}`,
    );
  }
}

/** The library pulls the data from a stream, and a check is pushed it. */
function startCheck(
  openpgp: Library,
  packet: OpenPgp.SignaturePacket,
  key: OpenPgp.Key | OpenPgp.Subkey,
  verification: Verification,
): SignatureCheck {
  const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>();
  const writer = writable.getWriter();
  // All that the library asks of a literal data packet. Its own would keep a copy of the whole stream.
  const literal = { getBytes: () => readable, text: null };
  const outcome = packet
    .verify(key.keyPacket, packet.signatureType!, literal, null as never, true, openpgp.config)
    .then(
      () => undefined,
      (error: unknown) => error,
    );
  return {
    write: async (chunk) => void (await Promise.race([writer.write(new Uint8Array(chunk)), outcome])),
    async finish() {
      writer.close().catch(() => {});
      const error = await outcome;
      if (error === undefined) return verification;
      if (/did not match|verification failed/.test(reasonOf(error))) throw mismatch();
      throw new SignatureError('mismatch', `the OpenPGP signature is refused: ${reasonOf(error)}`, {
        cause: error,
      });
    },
  };
}

/** A file may hold the signatures of several people, of which one must hold. */
export async function checkOpenPgpSignatures(
  blocks: readonly Buffer[],
  keyBlocks: readonly Buffer[],
): Promise<SignatureCheck> {
  const openpgp = loadOptional<Library>('openpgp', 'checking an OpenPGP signature');
  const packets: OpenPgp.SignaturePacket[] = [];
  for (const binarySignature of blocks) {
    const signature = await openpgp.readSignature({ binarySignature }).catch((cause: unknown) => {
      throw new BadFormatError(`the OpenPGP signature cannot be read: ${reasonOf(cause)}`, { cause });
    });
    packets.push(...signature.packets.filter((packet) => packet instanceof openpgp.SignaturePacket));
  }
  if (packets.length === 0)
    throw new BadFormatError('the OpenPGP signature is damaged, or of a version that is not supported');
  const keys = await readKeyring(openpgp, keyBlocks);

  return checkEach(packets, async (packet) => {
    const { issuerKeyID: id, issuerFingerprint, signatureType, hashAlgorithm } = packet;
    const key = keys.find((one) => one.getKeys(id).length > 0);
    const issuer = issuerFingerprint ? Buffer.from(issuerFingerprint).toString('hex') : id.toHex();
    if (!key) throw unknownKey('OpenPGP', issuer.toUpperCase());
    if (signatureType !== openpgp.enums.signature.binary && signatureType !== openpgp.enums.signature.text)
      throw new BadFormatError('the OpenPGP signature is not one of a file');
    if (WEAK_HASHES[hashAlgorithm!]) throw weakHash(WEAK_HASHES[hashAlgorithm!]!);
    const signingKey = await findSigningKey(key, id);
    const end = packet.getExpirationTime();
    if (end instanceof Date && end <= new Date()) throw expired('the OpenPGP signature', end);

    const signer = await key.getPrimaryUser().then(
      ({ user }) => user.userID?.userID ?? '',
      () => '',
    );
    return startCheck(openpgp, packet, signingKey, {
      format: 'openpgp',
      signer,
      fingerprint: key.getFingerprint().toUpperCase(),
    });
  });
}
