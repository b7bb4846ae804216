/* The numbers of PKWARE's APPNOTE.TXT. */

export const LOCAL_HEADER = 0x04034b50;
export const CENTRAL_HEADER = 0x02014b50;
export const DATA_DESCRIPTOR = 0x08074b50;
export const END_RECORD = 0x06054b50;
export const ZIP64_END_RECORD = 0x06064b50;
export const ZIP64_LOCATOR = 0x07064b50;

export const LOCAL_HEADER_BYTES = 30;
export const CENTRAL_HEADER_BYTES = 46;
export const END_RECORD_BYTES = 22;
export const ZIP64_END_RECORD_BYTES = 56;
export const ZIP64_LOCATOR_BYTES = 20;

export const [STORED, DEFLATED] = [0, 8];

/** Flags. */
export const ENCRYPTED = 0x0001;
export const HAS_DESCRIPTOR = 0x0008;
export const UTF8_NAME = 0x0800;

/** Extra fields. */
export const ZIP64_FIELD = 0x0001;
export const TIMESTAMP_FIELD = 0x5455;

/** DOS attributes. */
export const [DOS_READ_ONLY, DOS_FOLDER] = [0x01, 0x10];

/** The file types of a Unix mode. */
export const TYPE_BITS = { mask: 0o170000, file: 0o100000, directory: 0o040000, symlink: 0o120000 };

/** In a 32-bit field, this says that Zip64 has the value. */
export const SEE_ZIP64 = 0xffffffff;

/** An entry as the central directory has it. */
export interface ZipRecord {
  /** The system in the high byte, and a version in the low one. */
  madeBy: number;
  flags: number;
  method: number;
  /** The date in the high half, and the time of day in the low one. */
  dosTime: number;
  crc: number;
  compressedSize: number;
  size: number;
  attributes: number;
  /** Of its local header, in the file. */
  offset: number;
  name: Buffer;
  extra: Buffer;
  comment?: Buffer;
}

/** Passes over the padding or the torn field that some writers end them with. */
export function findField(extra: Buffer, id: number): Buffer | undefined {
  for (let at = 0, end; at + 4 <= extra.length; at = end) {
    end = at + 4 + extra.readUInt16LE(at + 2);
    if (end <= extra.length && extra.readUInt16LE(at) === id) return extra.subarray(at + 4, end);
  }
  return undefined;
}

/** Some writers give a folder the size that stat reported, and no data. */
export function hasContent({ size, compressedSize }: ZipRecord): boolean {
  return size > 0 && compressedSize > 0;
}

export function readUInt64(bytes: Buffer, at: number): number {
  return bytes.readUInt32LE(at) + bytes.readUInt32LE(at + 4) * 2 ** 32;
}

/** With its name and extra fields. Nothing if the bytes do not start with one. */
export function localHeaderLength(bytes: Buffer, at = 0): number | undefined {
  if (bytes.readUInt32LE(at) !== LOCAL_HEADER) return undefined;
  return LOCAL_HEADER_BYTES + bytes.readUInt16LE(at + 26) + bytes.readUInt16LE(at + 28);
}
