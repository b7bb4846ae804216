import { readSync } from 'node:fs';
import { attempt } from '../../errors/internal.js';
import { cutShort, damaged } from '../errors.js';
import { LOCAL_HEADER_BYTES, localHeaderLength, type ZipRecord } from './format.js';
import { findMismatch } from './local-header.js';

const CHUNK_BYTES = 2 ** 18;

/** Reads an open zip at any place, without the thread pool, since most reads are small. */
export class ZipFile {
  readonly fd: number;
  readonly size: number;
  readonly label: string;

  constructor(fd: number, size: number, label: string) {
    this.fd = fd;
    this.size = size;
    this.label = label;
  }

  holds(position: number, length: number): boolean {
    return position >= 0 && position + length <= this.size;
  }

  read(position: number, length: number): Buffer {
    this.#check(position, length);
    return this.fill(Buffer.allocUnsafe(length), position);
  }

  has(signature: number, position: number): boolean {
    return this.holds(position, 4) && this.read(position, 4).readUInt32LE() === signature;
  }

  /** Each is valid until the next is asked for. */
  *chunks(start: number, length: number): Generator<Buffer, void> {
    this.#check(start, length);
    const buffer = Buffer.allocUnsafe(Math.min(length, CHUNK_BYTES));
    for (let done = 0; done < length; done += CHUNK_BYTES)
      yield this.fill(buffer.subarray(0, length - done), start + done);
  }

  /** Where an entry's data starts, behind its local header. */
  dataStart({ offset }: Pick<ZipRecord, 'offset'>): number {
    const length = localHeaderLength(this.read(offset, LOCAL_HEADER_BYTES));
    if (length === undefined) throw damaged(this.label, `no entry starts at byte ${offset}`);
    return offset + length;
  }

  /** As {@link dataStart}, and throws if the local header disagrees with the record. */
  checkHeader(record: ZipRecord, path: string): number {
    const start = this.dataStart(record);
    const mismatch = findMismatch(this.read(record.offset, start - record.offset), 0, record);
    if (mismatch) throw damaged(this.label, `the two headers of '${path}' differ in its ${mismatch}`);
    return start;
  }

  #check(position: number, length: number): void {
    if (!this.holds(position, length)) throw damaged(this.label, 'an offset lies past its end');
  }

  fill(buffer: Buffer, position: number): Buffer {
    for (let filled = 0, count; filled < buffer.length; filled += count) {
      count = attempt(`cannot read ${this.label}`, undefined, () =>
        readSync(this.fd, buffer, filled, buffer.length - filled, position + filled),
      );
      if (count === 0) throw cutShort(this.label);
    }
    return buffer;
  }
}
