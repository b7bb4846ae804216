import { BadFormatError } from '../../../errors/index.js';
import { decodeBase64 } from '../../bytes.js';

/* OpenPGP's ASCII armor (RFC 9580, section 6). */

const HEADER = /^[\w-]+:(?: |$)/;
const CHECKSUM = /=[A-Za-z\d+/]{4}$/;

function crc24(bytes: Buffer): number {
  let crc = 0xb704ce;
  for (const byte of bytes) {
    crc ^= byte << 16;
    for (let bit = 0; bit < 8; bit++) crc = crc & 0x800000 ? (crc << 1) ^ 0x1864cfb : crc << 1;
  }
  return crc;
}

/**
 * Decodes the lines between a block's headers and its end. The RFC would have a wrong checksum ignored. We refuse it
 * as gpg does, since the damage could be to a revocation, which would then count for nothing.
 */
export function decodeArmorBody(lines: readonly string[], what: string): Buffer {
  const text = lines.join('');
  const checksum = CHECKSUM.exec(text.slice(-5))?.[0];
  const bytes = decodeBase64(checksum ? text.slice(0, -5) : text, true);
  if (!bytes?.length) throw new BadFormatError(`${what} is damaged: it is not all base64`);
  if (checksum && Buffer.from(checksum.slice(1), 'base64').readUIntBE(0, 3) !== crc24(bytes))
    throw new BadFormatError(`${what} is damaged: its checksum is wrong`);
  return bytes;
}

/** Decodes a block as `scanKeys` gives it, which is without blank lines. */
export function decodeArmor(block: string, what: string): Buffer {
  const lines = block.split('\n').slice(1, -1);
  return decodeArmorBody(lines.slice(lines.findIndex((line) => !HEADER.test(line))), what);
}
