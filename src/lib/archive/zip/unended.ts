import { cutShort, damaged } from '../errors.js';
import { applyZip64, parseRecord } from './directory.js';
import type { ZipFile } from './file.js';
import {
  CENTRAL_HEADER,
  findField,
  HAS_DESCRIPTOR,
  LOCAL_HEADER,
  LOCAL_HEADER_BYTES,
  readUInt64,
  ZIP64_FIELD,
  type ZipRecord,
} from './format.js';

const SEARCH_BYTES = 2 ** 16;

/** Takes the sizes from the descriptor that says how far it is from the start of the data. Returns its end. */
function findDescriptor(file: ZipFile, record: ZipRecord, start: number): number {
  const width = findField(record.extra, ZIP64_FIELD) ? 8 : 4;
  const length = 8 + 2 * width;
  for (let from = start; file.holds(from, length); from += SEARCH_BYTES) {
    const bytes = file.read(from, Math.min(SEARCH_BYTES + length, file.size - from));
    const numberAt = (at: number): number => (width === 8 ? readUInt64(bytes, at) : bytes.readUInt32LE(at));
    for (let at = 0; (at = bytes.indexOf('PK\x07\x08', at)) !== -1 && at + length <= bytes.length; at++) {
      if (numberAt(at + 8) !== from + at - start) continue;
      record.crc = bytes.readUInt32LE(at + 4);
      [record.compressedSize, record.size] = [numberAt(at + 8), numberAt(at + 8 + width)];
      return from + at + length;
    }
  }
  throw cutShort(file.label);
}

/** Walks a zip that has no end record by its local headers, which have no modes and do not mark links. */
export function* readLocalRecords(file: ZipFile): Generator<ZipRecord, void> {
  for (let offset = 0; offset < file.size && !file.has(CENTRAL_HEADER, offset);) {
    if (!file.holds(offset, LOCAL_HEADER_BYTES)) throw cutShort(file.label);
    if (!file.has(LOCAL_HEADER, offset)) throw damaged(file.label, `no entry starts at byte ${offset}`);
    const start = file.dataStart({ offset });
    if (start > file.size) throw cutShort(file.label);
    const record = parseRecord(file.read(offset, start - offset), 6, LOCAL_HEADER_BYTES);
    applyZip64(record);
    record.offset = offset;
    offset =
      record.flags & HAS_DESCRIPTOR ? findDescriptor(file, record, start) : start + record.compressedSize;
    if (offset > file.size) throw cutShort(file.label);
    yield record;
  }
}
