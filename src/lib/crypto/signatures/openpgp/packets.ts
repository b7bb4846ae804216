import { BadFormatError } from '../../../errors/index.js';

/*
 * The framing of OpenPGP's packets (RFC 9580, section 4.2). The library reads what is in them, but passes over a
 * packet that it cannot place or parse, and that may be a revocation.
 */

export interface Packet {
  tag: number;
  body: Buffer;
}

export const Tag = {
  signature: 2,
  secretKey: 5,
  publicKey: 6,
  secretSubkey: 7,
  marker: 10,
  userId: 13,
  publicSubkey: 14,
  userAttribute: 17,
  padding: 21,
} as const;

export const SignatureType = {
  binary: 0x00,
  text: 0x01,
  keyRevocation: 0x20,
  subkeyRevocation: 0x28,
} as const;

/** Returns nothing for what is no header, or one of a partial length, which only data packets may have. */
function readHeader(bytes: Buffer): { tag: number; start: number; length: number } | undefined {
  const [first = 0, second = 0, third = 0] = bytes;
  const sized = (tag: number, at: number, size: number): ReturnType<typeof readHeader> =>
    bytes.length < at + size ? undefined : { tag, start: at + size, length: bytes.readUIntBE(at, size) };
  if (first < 0x80) return undefined;
  if (first < 0xc0) {
    const [tag, form] = [(first >> 2) & 15, first & 3];
    return form === 3 ? { tag, start: 1, length: bytes.length - 1 } : sized(tag, 1, 2 ** form);
  }
  const tag = first & 63;
  if (second < 192) return sized(tag, 1, 1);
  if (second < 224) return { tag, start: 3, length: (second - 192) * 256 + third + 192 };
  return second === 255 ? sized(tag, 2, 4) : undefined;
}

export function splitPackets(bytes: Buffer, what: string): Packet[] {
  const packets: Packet[] = [];
  for (let rest = bytes; rest.length > 0;) {
    const header = readHeader(rest);
    const end = header ? header.start + header.length : Infinity;
    if (end > rest.length)
      throw new BadFormatError(`${what} is damaged or cut short at byte ${bytes.length - rest.length}`);
    packets.push({ tag: header!.tag, body: rest.subarray(header!.start, end) });
    rest = rest.subarray(end);
  }
  return packets;
}

export function joinPackets(packets: readonly Packet[]): Buffer {
  return Buffer.concat(
    packets.flatMap(({ tag, body }) => {
      const header = Buffer.of(0xc0 | tag, 255, 0, 0, 0, 0);
      header.writeUInt32BE(body.length, 2);
      return [header, body];
    }),
  );
}

export function signatureTypeOf({ tag, body }: Packet): number | undefined {
  return tag === Tag.signature ? body[body[0]! <= 3 ? 2 : 1] : undefined;
}

export function hashNumberOf({ body }: Packet): number | undefined {
  return body[body[0]! <= 3 ? 16 : 3];
}

/** The first packet, of which `bytes` need hold only the start, if it has a version that OpenPGP has. */
export function peekPacket(bytes: Buffer): Packet | undefined {
  const header = readHeader(bytes);
  const body = header && bytes.subarray(header.start);
  return body && body[0]! >= 2 && body[0]! <= 6 ? { tag: header.tag, body } : undefined;
}

/** Whether the bytes start as exported keys or a revocation certificate do. */
export function startsWithKeys(bytes: Buffer): boolean {
  const packet = peekPacket(bytes);
  if (!packet) return false;
  return packet.tag === Tag.publicKey || signatureTypeOf(packet) === SignatureType.keyRevocation;
}

/** Whether the bytes start as the signature of a file does. */
export function startsWithSignature(bytes: Buffer): boolean {
  const packet = peekPacket(bytes);
  return packet !== undefined && (signatureTypeOf(packet) ?? Infinity) <= SignatureType.text;
}
