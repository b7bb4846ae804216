import type * as OpenPgp from 'openpgp';
import { BadFormatError } from '../../../errors/index.js';
import { inContext } from '../../errors.js';
import { enableOtherCurves, type Library, reasonOf } from './library.js';
import { joinPackets, type Packet, SignatureType, signatureTypeOf, Tag } from './packets.js';

/** The packets of one armored block or binary file. */
export interface KeyBlock {
  packets: Packet[];
  /** Where it is, for messages. */
  place: string | undefined;
}

/** A revocation of a key or of a subkey, which need not stand with what it revokes. */
export interface Revocation {
  packet: Packet;
  /** The key that it came with, if any. */
  holder: OpenPgp.Key | undefined;
  /** It stands where only a revocation of the holder's primary key belongs. */
  followsKey: boolean;
}

export interface Keyring {
  keys: OpenPgp.Key[];
  revocations: Revocation[];
}

/** All copies of one key. Each part is a key, user or subkey packet with the signatures on it. */
interface Certificate {
  parts: Map<string, Packet[]>;
  place: string | undefined;
  key?: OpenPgp.Key | undefined;
}

const PRIMARY_TAGS: readonly number[] = [Tag.publicKey, Tag.secretKey];
const PART_TAGS: readonly number[] = [Tag.userId, Tag.userAttribute, Tag.publicSubkey, Tag.secretSubkey];

function idOf({ tag, body }: Packet): string {
  return `${tag} ${body.toString('latin1')}`;
}

function obtain<T>(map: Map<string, T>, id: string, fresh: T): T {
  return map.get(id) ?? map.set(id, fresh).get(id)!;
}

/** Returns nothing for a key of a version or algorithm that the library lacks, which can vouch for nothing. */
async function readKey({ openpgp, config }: Library, packets: Packet[]): Promise<OpenPgp.Key | undefined> {
  const read = (some: Packet[], ignoreMalformedPackets: boolean): Promise<OpenPgp.Key> =>
    openpgp.readKey({ binaryKey: joinPackets(some), config: { ...config, ignoreMalformedPackets } });
  try {
    // Anyone can add a malformed certification to a key. Revocations are not left to this reading.
    const key = (await read(packets, true).catch(() => read(packets, false))).toPublic();
    enableOtherCurves(key);
    return key;
  } catch (cause) {
    if (reasonOf(cause) === 'No key packet found') return undefined;
    throw new BadFormatError(`an OpenPGP key is damaged: ${reasonOf(cause)}`, { cause });
  }
}

/** Copies of one key are merged, so that an old copy can hide neither a revocation nor a later expiry. */
export async function readKeyring(library: Library, blocks: readonly KeyBlock[]): Promise<Keyring> {
  const certificates = new Map<string, Certificate>();
  const revocations: { packet: Packet; certificate: Certificate | undefined; followsKey: boolean }[] = [];
  for (const { packets, place } of blocks) {
    let certificate: Certificate | undefined;
    let part: Packet[] = [];
    for (const packet of packets) {
      const type = signatureTypeOf(packet);
      const isPrimary = PRIMARY_TAGS.includes(packet.tag);
      if (isPrimary) certificate = obtain(certificates, idOf(packet), { parts: new Map(), place });
      if (certificate && (isPrimary || PART_TAGS.includes(packet.tag)))
        part = obtain(certificate.parts, idOf(packet), [packet]);
      else if (type === SignatureType.keyRevocation || type === SignatureType.subkeyRevocation)
        revocations.push({ packet, certificate, followsKey: PRIMARY_TAGS.includes(part[0]?.tag ?? 0) });
      else if (packet.tag === Tag.signature) part.push(packet);
    }
  }
  for (const certificate of certificates.values()) {
    const packets = [...certificate.parts.values()].flat();
    certificate.key = await inContext(certificate.place, () => readKey(library, packets));
  }
  return {
    keys: [...certificates.values()].flatMap(({ key }) => key ?? []),
    revocations: revocations
      .filter(({ certificate, followsKey }) => !followsKey || certificate?.key)
      .map(({ certificate, ...rest }) => ({ ...rest, holder: certificate?.key })),
  };
}
