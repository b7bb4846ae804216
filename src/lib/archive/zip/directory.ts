import { damaged } from '../errors.js';
import type { ZipFile } from './file.js';
import {
  CENTRAL_HEADER,
  CENTRAL_HEADER_BYTES,
  findField,
  LOCAL_HEADER,
  readUInt64,
  SEE_ZIP64,
  ZIP64_FIELD,
  type ZipRecord,
} from './format.js';
import type { Directory } from './locate.js';

/** Several times the longest record. */
const WINDOW_BYTES = 2 ** 20;
const LONGEST_RECORD = CENTRAL_HEADER_BYTES + 3 * 0xffff;
const DIGITAL_SIGNATURE = 0x05054b50;

/**
 * Reads the fields that a local header shares with a central one.
 *
 * @param at Where its flags are.
 * @param nameAt Where its name is.
 */
export function parseRecord(bytes: Buffer, at: number, nameAt: number): ZipRecord {
  const extraAt = nameAt + bytes.readUInt16LE(at + 20);
  return {
    madeBy: 0,
    flags: bytes.readUInt16LE(at),
    method: bytes.readUInt16LE(at + 2),
    dosTime: bytes.readUInt32LE(at + 4),
    crc: bytes.readUInt32LE(at + 8),
    compressedSize: bytes.readUInt32LE(at + 12),
    size: bytes.readUInt32LE(at + 16),
    attributes: 0,
    offset: 0,
    name: bytes.subarray(nameAt, extraAt),
    extra: bytes.subarray(extraAt, extraAt + bytes.readUInt16LE(at + 22)),
  };
}

export function applyZip64(record: ZipRecord): void {
  if (record.size !== SEE_ZIP64 && record.compressedSize !== SEE_ZIP64 && record.offset !== SEE_ZIP64) return;
  let values = findField(record.extra, ZIP64_FIELD);
  for (const key of ['size', 'compressedSize', 'offset'] as const)
    if (record[key] === SEE_ZIP64 && values && values.length >= 8)
      [record[key], values] = [readUInt64(values, 0), values.subarray(8)];
}

/** Without Zip64 the count has 16 bits, and a writer of more records lets it wrap or leaves it at its highest. */
function checkCount(found: number, stated: number, label: string): void {
  if (found === stated || (found > 0xffff && (stated === 0xffff || stated === found % 2 ** 16))) return;
  throw damaged(label, `its central directory has ${found} entries, where its end states ${stated}`);
}

/** The records up to the directory's end, which throws if they are not as many as stated. */
export function* readDirectory(
  file: ZipFile,
  { start, end, count, shift, wrapped }: Directory,
): Generator<ZipRecord, void> {
  let [window, windowStart]: [Buffer, number] = [Buffer.alloc(0), start];
  /** The least that the next entry's offset can be, where the entries are in order. */
  let floor = 0;
  let found = 0;
  for (let position = start; position < end; found++) {
    const windowEnd = windowStart + window.length;
    if (windowEnd < end && windowEnd - position < LONGEST_RECORD)
      [window, windowStart] = [file.read(position, Math.min(WINDOW_BYTES, end - position)), position];
    const at = position - windowStart;
    const signature = at + 4 <= window.length ? window.readUInt32LE(at) : 0;
    if (signature === DIGITAL_SIGNATURE) break;
    const whole = signature === CENTRAL_HEADER && at + CENTRAL_HEADER_BYTES <= window.length;
    const lengths = whole
      ? window.readUInt16LE(at + 28) + window.readUInt16LE(at + 30) + window.readUInt16LE(at + 32)
      : Infinity;
    if (position + CENTRAL_HEADER_BYTES + lengths > end)
      throw damaged(file.label, `invalid central directory at byte ${position}`);
    position += CENTRAL_HEADER_BYTES + lengths;

    const record = parseRecord(window, at + 8, at + CENTRAL_HEADER_BYTES);
    record.madeBy = window.readUInt16LE(at + 4);
    record.attributes = window.readUInt32LE(at + 38);
    record.offset = window.readUInt32LE(at + 42);
    const commentBytes = window.readUInt16LE(at + 32);
    if (commentBytes > 0)
      record.comment = window.subarray(position - windowStart - commentBytes, position - windowStart);
    applyZip64(record);
    record.offset += shift;
    if (wrapped) {
      while (record.offset < start && (record.offset < floor || !file.has(LOCAL_HEADER, record.offset)))
        record.offset += 2 ** 32;
      floor = record.offset + record.compressedSize;
    }
    yield record;
  }
  checkCount(found, count, file.label);
}
