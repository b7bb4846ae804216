import { gunzip } from 'node:zlib';
import type { ZipFile } from './file.js';
import { LOCAL_HEADER_BYTES, localHeaderLength, STORED, type ZipRecord } from './format.js';
import { findMismatch } from './local-header.js';
import { release } from '../codecs/release.js';

/*
 * Setting up zlib costs more than inflating the usual small file. But a zip entry holds just what a gzip member
 * does: deflate data, a CRC and a size. So a batch of entries is rewritten as gzip members, which zlib inflates and
 * checks in one call, on the thread pool.
 */

const GZIP_HEADER = Uint8Array.of(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0);
const TRAILER_BYTES = 8;
const [STORED_HEADER_BYTES, LARGEST_STORED_BLOCK] = [5, 0xffff];
/** Room for a local header's extra fields, whose length the directory does not give. More is seldom there. */
const EXTRA_ROOM = 1024;
const WINDOW_BYTES = 2 ** 21;
/** Entries that are no farther apart than this are read in one call. */
const LARGEST_GAP = 2 ** 14;

/** Few sizes of buffer let the allocator use the same memory again. */
const roundUp = (bytes: number): number => Math.ceil(bytes / 2 ** 18) * 2 ** 18;

const endOf = ({ offset, name, compressedSize }: ZipRecord): number =>
  offset + LOCAL_HEADER_BYTES + name.length + EXTRA_ROOM + compressedSize;

/** Appends an entry as a gzip member, and returns where that ends. */
function appendMember(members: Buffer, start: number, data: Buffer, record: ZipRecord): number {
  members.set(GZIP_HEADER, start);
  let at = start + GZIP_HEADER.length;
  if (record.method === STORED || data.length === 0) {
    for (let done = 0, last = false; !last;) {
      const length = Math.min(data.length - done, LARGEST_STORED_BLOCK);
      last = done + length === data.length;
      members[at] = Number(last);
      members.writeUInt16LE(length, at + 1);
      members.writeUInt16LE(length ^ 0xffff, at + 3);
      members.set(data.subarray(done, (done += length)), (at += STORED_HEADER_BYTES));
      at += length;
    }
  } else {
    members.set(data, at);
    at += data.length;
  }
  return members.writeUInt32LE(record.size, members.writeUInt32LE(record.crc, at));
}

/** Inflates small stored or deflated entries, many at a time. */
export class BatchInflater {
  readonly #file: ZipFile;
  #window: Buffer | undefined;
  #windowStart = 0;
  #windowEnd = 0;

  constructor(file: ZipFile) {
    this.#file = file;
  }

  /** The entries' content, each in its stated size. Nothing if any is unsound, which a slower way then explains. */
  inflate(records: readonly ZipRecord[]): Promise<Buffer | undefined> {
    const members = records.length > 0 ? this.#asMembers(records) : undefined;
    if (!members) return Promise.resolve(undefined);
    const size = records.reduce((sum, record) => sum + record.size, 0);
    // Room to spare shows an entry that is larger than it states, and keeps zlib on its quick path.
    const options = { chunkSize: roundUp(size + 1024), maxOutputLength: size + 1, info: true };
    return new Promise((resolve) =>
      gunzip(members, options, (error, result: unknown) => {
        if (error) return resolve(undefined);
        const { buffer, engine } = result as { buffer: Buffer; engine: { bytesWritten: number } };
        resolve(buffer.length === size && engine.bytesWritten === members.length ? buffer : undefined);
        release(members.buffer);
      }),
    );
  }

  #asMembers(records: readonly ZipRecord[]): Buffer | undefined {
    let room = 0;
    for (const { compressedSize } of records) {
      const blocks = 1 + Math.floor(compressedSize / LARGEST_STORED_BLOCK);
      room += GZIP_HEADER.length + blocks * STORED_HEADER_BYTES + compressedSize + TRAILER_BYTES;
    }
    const members = Buffer.allocUnsafeSlow(roundUp(room));
    let at = 0;
    for (let index = 0; index < records.length; index++) {
      const data = this.#readData(records, index);
      if (!data) return undefined;
      at = appendMember(members, at, data, records[index]!);
    }
    return members.subarray(0, at);
  }

  /** Nothing if the local header is missing, very long, or disagrees with the record. */
  #readData(records: readonly ZipRecord[], index: number): Buffer | undefined {
    const record = records[index]!;
    const { offset, compressedSize } = record;
    if (!this.#file.holds(offset, LOCAL_HEADER_BYTES)) return undefined;
    if (offset < this.#windowStart || Math.min(endOf(record), this.#file.size) > this.#windowEnd)
      this.#readFrom(records, index);
    const [window, at] = [this.#window!, offset - this.#windowStart];
    const length = localHeaderLength(window, at) ?? Infinity;
    if (offset + length + compressedSize > this.#windowEnd || findMismatch(window, at, record))
      return undefined;
    return window.subarray(at + length, at + length + compressedSize);
  }

  /** Reads an entry, and those that follow it closely. */
  #readFrom(records: readonly ZipRecord[], index: number): void {
    const start = records[index]!.offset;
    let end = endOf(records[index]!);
    for (let next, at = index + 1; (next = records[at]); at++) {
      if (next.offset < start || next.offset > end + LARGEST_GAP || endOf(next) > start + WINDOW_BYTES) break;
      end = Math.max(end, endOf(next));
    }
    this.#window ??= Buffer.allocUnsafeSlow(Math.min(WINDOW_BYTES, this.#file.size));
    [this.#windowStart, this.#windowEnd] = [start, Math.min(end, this.#file.size)];
    this.#file.fill(this.#window.subarray(0, this.#windowEnd - start), start);
  }
}
