import { decodeName } from '../../io/index.js';
import type { NameDecoder } from '../read/member.js';
import type { ArchiveEntryType } from '../types.js';

export const BLOCK = 512;

const SPACE = 0x20;

export interface Field {
  start: number;
  end: number;
}

export const NAME_FIELD: Field = { start: 0, end: 100 };
export const MODE_FIELD: Field = { start: 100, end: 108 };
export const UID_FIELD: Field = { start: 108, end: 116 };
export const GID_FIELD: Field = { start: 116, end: 124 };
export const SIZE_FIELD: Field = { start: 124, end: 136 };
export const TIME_FIELD: Field = { start: 136, end: 148 };
export const CHECKSUM_FIELD: Field = { start: 148, end: 156 };
export const LINK_FIELD: Field = { start: 157, end: 257 };
export const USER_FIELD: Field = { start: 265, end: 297 };
export const GROUP_FIELD: Field = { start: 297, end: 329 };
export const MAJOR_FIELD: Field = { start: 329, end: 337 };
export const MINOR_FIELD: Field = { start: 337, end: 345 };
const PREFIX_FIELD: Field = { start: 345, end: 500 };

/** By a header's type flag. GNU's `D` is a folder of an incremental dump, and `S` a sparse file. */
export const ENTRY_TYPES: Readonly<Record<string, ArchiveEntryType>> = {
  '\0': 'file',
  0: 'file',
  1: 'hardlink',
  2: 'symlink',
  3: 'character-device',
  4: 'block-device',
  5: 'directory',
  6: 'fifo',
  7: 'file',
  D: 'directory',
  S: 'file',
};

export function padToBlock(length: number): number {
  return Math.ceil(length / BLOCK) * BLOCK;
}

export function isZeroBlock(block: Buffer): boolean {
  return block[0] === 0 && block.every((byte) => byte === 0);
}

/** Octal digits between any padding, or GNU's base 256 if the high bit is set. A field of other text gives 0. */
export function readNumber(block: Buffer, { start, end }: Field): number {
  const lead = block[start]!;
  let at = start;
  let value = 0;
  if (lead & 0x80) {
    value = (lead & 0x3f) - (lead & 0x40);
    while (++at < end) value = value * 256 + block[at]!;
    return value;
  }
  while (at < end && (block[at] === SPACE || block[at] === 0)) at++;
  for (let digit; at < end && (digit = block[at]! - 0x30) >= 0 && digit < 8; at++) value = value * 8 + digit;
  return value;
}

/** Whether the checksum holds. Old Unix systems and some libraries add the bytes up as signed. */
export function isHeader(block: Buffer): boolean {
  const stated = readNumber(block, CHECKSUM_FIELD);
  let sum = 8 * SPACE;
  for (let at = 0; at < BLOCK; at += 4) sum += block[at]! + block[at + 1]! + block[at + 2]! + block[at + 3]!;
  for (let at = CHECKSUM_FIELD.start; at < CHECKSUM_FIELD.end; at++) sum -= block[at]!;
  if (stated === sum) return true;
  return stated > 0 && stated === sum - 256 * block.filter((byte) => byte > 127).length;
}

/** Text up to the first NUL. */
export function readText(bytes: Buffer, { start, end }: Field, decoder?: NameDecoder): string {
  let stop = start;
  let bits = 0;
  for (; stop < end && bytes[stop] !== 0; stop++) bits |= bytes[stop]!;
  if (bits < 0x80) return bytes.toString('latin1', start, stop);
  const text = bytes.subarray(start, stop);
  return decoder?.(text) ?? decodeName(text);
}

export function readPath(block: Buffer, decoder?: NameDecoder): string {
  const name = readText(block, NAME_FIELD, decoder);
  // GNU's format, whose magic word ends in a space, keeps other things where ustar has the prefix.
  const hasPrefix = block[345] !== 0 && block.toString('latin1', 257, 263) === 'ustar\0';
  return hasPrefix ? `${readText(block, PREFIX_FIELD, decoder)}/${name}` : name;
}
