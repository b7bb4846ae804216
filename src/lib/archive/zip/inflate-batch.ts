import { crc32, inflateRawSync } from 'node:zlib';
import { ZipFile } from './file.js';
import { STORED, type ZipRecord } from './format.js';

export type SmallRecord = Pick<ZipRecord, 'offset' | 'method' | 'compressedSize' | 'size' | 'crc'>;

export interface InflateBatch {
  fd: number;
  fileSize: number;
  records: SmallRecord[];
}

export interface InflatedBatch {
  /** The entries' content, each in its stated size. */
  buffer: ArrayBuffer;
  /** The indexes of those that went wrong, which are left for a slower way to explain. */
  failed: number[];
}

/** The content of a stored or deflated entry, if it is sound. One step is far quicker than setting up a stream. */
export function inflateSmall(file: ZipFile, record: SmallRecord): Buffer | undefined {
  const { method, compressedSize, size } = record;
  try {
    const data = file.read(file.dataStart(record), compressedSize);
    const options = { chunkSize: Math.max(64, size + 1), maxOutputLength: size + 1 };
    const content = method === STORED || compressedSize === 0 ? data : inflateRawSync(data, options);
    return content.length === size && (size === 0 ? 0 : crc32(content)) === record.crc ? content : undefined;
  } catch {
    return undefined;
  }
}

export function inflateBatch({ fd, fileSize, records }: InflateBatch): InflatedBatch {
  const file = new ZipFile(fd, fileSize, '');
  const output = Buffer.allocUnsafeSlow(records.reduce((sum, { size }) => sum + size, 0));
  const failed: number[] = [];
  let at = 0;
  for (const [index, record] of records.entries()) {
    const content = inflateSmall(file, record);
    if (content) output.set(content, at);
    else failed.push(index);
    at += record.size;
  }
  return { buffer: output.buffer, failed };
}
