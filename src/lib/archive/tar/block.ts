import { Header } from 'tar/header';
import { decodeName } from '../../io/index.js';
import type { ArchiveEntryType } from '../types.js';

export const BLOCK = 512;

/** Where the text fields of a header lie, as start and end. */
export const NAME_FIELD = [0, 100] as const;
export const LINK_FIELD = [157, 257] as const;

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

/** The numbers of a header, or nothing when the block is not one. */
export function decodeHeader(block: Buffer): Header | undefined {
  try {
    // With a path given, the codec cannot take a file whose long name was cut after a slash for a folder.
    const header = new Header(block, 0, { path: '-' });
    return header.cksumValid ? header : undefined;
  } catch {
    return undefined;
  }
}

export function isHeader(block: Buffer): boolean {
  return decodeHeader(block) !== undefined;
}

/** Text up to the first NUL. The codec's own strings lose bytes that are not UTF-8. */
export function readText(bytes: Buffer, start = 0, end = bytes.length): string {
  const nul = bytes.indexOf(0, start);
  return decodeName(bytes.subarray(start, nul === -1 ? end : Math.min(nul, end)));
}

export function readPath(block: Buffer): string {
  const name = readText(block, ...NAME_FIELD);
  // GNU's format, whose magic word ends in a space, keeps other things where ustar has the prefix.
  const hasPrefix = block[345] !== 0 && block.toString('latin1', 257, 263) === 'ustar\0';
  return hasPrefix ? `${readText(block, 345, 500)}/${name}` : name;
}
