import { type SundryError, UnsupportedError } from '../../errors/index.js';
import { damaged } from '../errors.js';
import type { ZipFile } from './file.js';
import {
  CENTRAL_HEADER,
  END_RECORD,
  END_RECORD_BYTES,
  LOCAL_HEADER,
  readUInt64,
  ZIP64_END_RECORD,
  ZIP64_END_RECORD_BYTES,
  ZIP64_LOCATOR,
  ZIP64_LOCATOR_BYTES,
} from './format.js';

/** Room for a comment, and for the padding or the signature that some tools put after it. */
const TAIL_BYTES = 2 ** 20;
const END_SIGNATURE = 'PK\x05\x06';

export interface Directory {
  start: number;
  end: number;
  /** How many records its end states. */
  count: number;
  /** What to add to each offset, for bytes that were put before the zip. */
  shift: number;
  /** Whether its offsets and sizes lack their high bits, as in what macOS writes past 4 GiB without Zip64. */
  wrapped: boolean;
  comment?: Buffer;
  /** Whether the file holds another zip before or after this one. */
  several?: boolean;
}

interface EndRecord {
  /** Where it starts, or the Zip64 record before it. */
  position: number;
  disk: number;
  count: number;
  size: number;
  offset: number;
}

function readEndRecord(file: ZipFile, position: number): EndRecord {
  const locator = position - ZIP64_LOCATOR_BYTES;
  const places = file.has(ZIP64_LOCATOR, locator)
    ? [locator - ZIP64_END_RECORD_BYTES, readUInt64(file.read(locator + 8, 8), 0)]
    : [];
  const large = places.find((at) => file.holds(at, ZIP64_END_RECORD_BYTES) && file.has(ZIP64_END_RECORD, at));
  if (large === undefined) {
    const record = file.read(position, END_RECORD_BYTES);
    return {
      position,
      disk: record.readUInt16LE(4),
      count: record.readUInt16LE(10),
      size: record.readUInt32LE(12),
      offset: record.readUInt32LE(16),
    };
  }
  const record = file.read(large, ZIP64_END_RECORD_BYTES);
  return {
    position: large,
    disk: record.readUInt32LE(16),
    count: readUInt64(record, 32),
    size: readUInt64(record, 40),
    offset: readUInt64(record, 48),
  };
}

/** The directory ends where the record starts. If it is not there, something lies between, and the offset must hold. */
function findFrom(file: ZipFile, { position, count, size, offset }: EndRecord): Directory | undefined {
  if (size === 0)
    return position === offset ? { start: 0, end: 0, count, shift: 0, wrapped: false } : undefined;
  const start = [offset, position - size].find((at) => at + size <= position && file.has(CENTRAL_HEADER, at));
  if (start === undefined || start < offset) return undefined;
  const gap = start - offset;
  const wrapped = gap >= 2 ** 32 && file.has(LOCAL_HEADER, gap % 2 ** 32);
  // Where a size that is too small leaves records out, they still count.
  return {
    start,
    count,
    end: file.has(CENTRAL_HEADER, start + size) ? position : start + size,
    shift: wrapped ? gap % 2 ** 32 : gap,
    wrapped,
  };
}

/** Finds the central directory by the last end record that leads to one. Gives nothing if there is no such record. */
export function locateDirectory(file: ZipFile): Directory | SundryError | undefined {
  const tailStart = Math.max(0, file.size - TAIL_BYTES);
  const tail = file.read(tailStart, file.size - tailStart);
  const startsAsZip = file.has(LOCAL_HEADER, 0);
  let several = false;
  let fault: SundryError | undefined;
  for (
    let at = tail.length - END_RECORD_BYTES;
    at >= 0 && (at = tail.lastIndexOf(END_SIGNATURE, at)) >= 0;
    at--
  ) {
    const record = readEndRecord(file, tailStart + at);
    const directory = record.disk === 0 ? findFrom(file, record) : undefined;
    const commentAt = at + END_RECORD_BYTES;
    const commentEnd = commentAt + tail.readUInt16LE(at + 20);
    // A zip that is cut may show the end of another that is stored in it.
    const followsZip = directory !== undefined && file.has(END_RECORD, directory.shift - END_RECORD_BYTES);
    if (directory && (followsZip || directory.shift === 0 || !startsAsZip))
      return { ...directory, comment: tail.subarray(commentAt, commentEnd), several: several || followsZip };
    several ||= directory !== undefined;
    if (directory || commentEnd !== tail.length) continue;
    fault ??=
      record.disk === 0
        ? damaged(file.label, 'its central directory is not where it should be')
        : new UnsupportedError(`${file.label} is part of a split zip, which cannot be unpacked`, {
            hint: "join the parts with 'zip -s 0 NAME.zip --out whole.zip'",
          });
  }
  return fault;
}
