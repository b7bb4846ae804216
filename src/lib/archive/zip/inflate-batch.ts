import { crc32 } from 'node:zlib';
import { ZipFile } from './file.js';
import { localHeaderLength, STORED, type ZipRecord } from './format.js';
import { inflateInto } from './inflater.js';

export type SmallRecord = Pick<ZipRecord, 'offset' | 'method' | 'compressedSize' | 'size' | 'crc'>;

export interface InflateBatch {
  fd: number;
  fileSize: number;
  records: SmallRecord[];
  /** For the result, and one byte more. */
  buffer: ArrayBuffer;
}

export interface InflatedBatch {
  /** The entries' content, each in its stated size. */
  buffer: ArrayBuffer;
  /** The indexes of those that went wrong, which are left for a slower way to explain. */
  failed: number[];
}

/** Room for a local header's name and extra fields, which the directory does not give. More is seldom there. */
const HEADER_ROOM = 1024;

let scratch = Buffer.alloc(0);

/**
 * Puts the content of a stored or deflated entry at the start of `output`, and returns whether it is sound.
 *
 * @param output Has room to spare, which shows an entry that is larger than it states, and keeps zlib on its quick path.
 */
function inflateSmall(file: ZipFile, record: SmallRecord, output: Buffer): boolean {
  const { offset, method, compressedSize, size } = record;
  const needed = Math.min(HEADER_ROOM + compressedSize, file.size - offset);
  if (scratch.length < needed) scratch = Buffer.allocUnsafeSlow(2 * needed);
  try {
    const bytes = file.fill(scratch.subarray(0, needed), offset);
    const start = localHeaderLength(bytes);
    if (start === undefined || start + compressedSize > needed) return false;
    const data = bytes.subarray(start, start + compressedSize);
    const length = method === STORED || compressedSize === 0 ? data.copy(output) : inflateInto(data, output);
    return length === size && (size === 0 ? 0 : crc32(output.subarray(0, size))) === record.crc;
  } catch {
    return false;
  }
}

export function inflateBatch({ fd, fileSize, records, buffer }: InflateBatch): InflatedBatch {
  const file = new ZipFile(fd, fileSize, '');
  const output = Buffer.from(buffer);
  const failed: number[] = [];
  let at = 0;
  records.forEach((record, index) => {
    if (!inflateSmall(file, record, output.subarray(at))) failed.push(index);
    at += record.size;
  });
  return { buffer, failed };
}
