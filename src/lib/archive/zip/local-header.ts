import { ENCRYPTED, HAS_DESCRIPTOR, LOCAL_HEADER_BYTES, SEE_ZIP64, type ZipRecord } from './format.js';

const [SLASH, BACKSLASH] = [0x2f, 0x5c];
/** "Made by" of the PKZIPs for Windows that write the two copies of a name in different code pages. */
const TWO_CODE_PAGES = [25, 26, 40];

function hasName(bytes: Buffer, at: number, { name, madeBy }: ZipRecord): boolean {
  if (bytes.readUInt16LE(at + 26) !== name.length) return false;
  for (let index = 0; index < name.length; index++) {
    const [local, central] = [bytes[at + LOCAL_HEADER_BYTES + index]!, name[index]!];
    if (
      local === central ||
      (local === BACKSLASH && central === SLASH) ||
      (local === SLASH && central === BACKSLASH)
    )
      continue;
    if (local < 0x80 || central < 0x80 || !TWO_CODE_PAGES.includes(madeBy)) return false;
  }
  return true;
}

/** A writer that cannot seek leaves a number at zero, and Zip64 moves it to an extra field. */
function hasNumber(local: number, central: number): boolean {
  return local === central % 2 ** 32 || local === 0 || local === SEE_ZIP64;
}

/**
 * What an entry's local header states otherwise than the central directory, if anything. No checksum covers either.
 *
 * @param at Where the header starts, which `bytes` holds up to the end of its name.
 */
export function findMismatch(bytes: Buffer, at: number, record: ZipRecord): string | undefined {
  if (!hasName(bytes, at, record)) return 'name';
  const flags = bytes.readUInt16LE(at + 6);
  if ((flags ^ record.flags) & ENCRYPTED) return 'encryption';
  if (record.size > 0 && bytes.readUInt16LE(at + 8) !== record.method) return 'compression method';
  if (flags & HAS_DESCRIPTOR) return undefined;
  if (!hasNumber(bytes.readUInt32LE(at + 14), record.crc)) return 'checksum';
  const agrees =
    hasNumber(bytes.readUInt32LE(at + 18), record.compressedSize) &&
    hasNumber(bytes.readUInt32LE(at + 22), record.size);
  return agrees ? undefined : 'size';
}
