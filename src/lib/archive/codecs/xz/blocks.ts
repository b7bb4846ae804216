import { crc32 } from 'node:zlib';
import { type SundryError, UnsupportedError } from '../../../errors/index.js';
import { damaged } from '../../errors.js';
import type { ByteReader } from '../byte-reader.js';
import type { DecodeContext } from '../context.js';
import type { Unit, XzFilter } from '../runs.js';
import { hasNextStream } from '../signatures.js';
import { windowLimit, windowTooLarge } from '../window.js';
import { CHECK_BYTES, dictionaryBytes, LZMA2_FILTER } from './format.js';
import { DELTA_FILTER, isKnownFilter } from './filters.js';

interface BlockHeader {
  length: number;
  compressedSize: number | undefined;
  size: number | undefined;
  filters: XzFilter[];
  dictionary: number;
}

const invalid = (label: string): SundryError => damaged(label, 'invalid xz data');

function unsupported(label: string, what: string): SundryError {
  return new UnsupportedError(`${label} uses ${what}, which cannot be decompressed`, {
    hint: "pipe it through 'xz -dc'",
  });
}

function holdsCrc(bytes: Buffer, crcAt: number, start: number, end: number): boolean {
  return crc32(bytes.subarray(start, end)) === bytes.readUInt32LE(crcAt);
}

function encodeNumber(value: number): number[] {
  return value < 128 ? [value] : [(value % 128) + 128, ...encodeNumber(Math.floor(value / 128))];
}

function parseBlockHeader(header: Buffer, label: string): BlockHeader {
  const end = header.length - 4;
  if (!holdsCrc(header, end, 0, end)) throw invalid(label);
  let at = 2;
  const readNumber = (): number => {
    if (at >= end) throw invalid(label);
    const byte = header[at++]!;
    return byte < 128 ? byte : byte - 128 + 128 * readNumber();
  };
  const flags = header[1]!;
  const [compressedSize, size] = [0x40, 0x80].map((bit) => (flags & bit ? readNumber() : undefined));
  const filters = Array.from({ length: (flags & 3) + 1 }, (): XzFilter => {
    const [id, length] = [readNumber(), readNumber()];
    if (id !== LZMA2_FILTER && !isKnownFilter(id))
      throw unsupported(label, id === 11 ? "xz's RISC-V filter" : `the xz filter ${id}`);
    if (at + length > end || !(id === LZMA2_FILTER || id === DELTA_FILTER ? [1] : [0, 4]).includes(length))
      throw invalid(label);
    at += length;
    return { id, setting: length > 0 ? header.readUIntLE(at - length, length) : 0 };
  });
  const { id, setting } = filters.pop()!;
  if (flags & 0x3c || id !== LZMA2_FILTER || setting > 40 || !filters.every(({ id }) => isKnownFilter(id)))
    throw invalid(label);
  return { length: header.length, compressedSize, size, filters, dictionary: dictionaryBytes(setting) };
}

/** Yields a block's LZMA2 chunks and then its check, and returns its record in the index. */
async function* readBlock(
  reader: ByteReader,
  check: number,
  context: DecodeContext,
): AsyncGenerator<Unit, number[]> {
  const { label } = context;
  const header = parseBlockHeader(await reader.read(4 * ((await reader.peek(1))[0]! + 1)), label);
  const { filters, dictionary } = header;
  const window = Math.min(dictionary, windowLimit(context));
  yield { run: { format: 'xz', label, window, filters, check }, input: Buffer.alloc(0), room: 0 };

  const start = reader.position;
  let size = 0;
  for (let head; (head = await reader.peek(5))[0] !== 0;) {
    // Cut here, it has too few bytes for what the zeros say.
    const [control = 0, a = 0, b = 0, c = 0, d = 0] = head;
    const stored = control < 0x80;
    if (stored && control > 2) throw invalid(label);
    const room = (stored ? 0 : (control & 0x1f) << 16) + (a << 8) + b + 1;
    const input = await reader.read(stored ? 3 + room : (control < 0xc0 ? 5 : 6) + (c << 8) + d + 1);
    if ((size += room) > window && dictionary > window) throw windowTooLarge(window, label);
    yield { input, room };
  }
  const compressedSize = reader.position + 1 - start;
  const padded = 1 + (-compressedSize & 3);
  const end = await reader.read(padded + CHECK_BYTES[check]!);
  if (end.subarray(0, padded).some(Boolean)) throw invalid(label);
  if ((header.compressedSize ?? compressedSize) !== compressedSize || (header.size ?? size) !== size)
    throw invalid(label);
  yield { input: end.subarray(padded), room: 0, last: true };
  return [header.length + compressedSize + CHECK_BYTES[check]!, size].flatMap(encodeNumber);
}

/** The index repeats the blocks' sizes, so it shows that none is missing. Their checksum stands in for the list. */
async function checkIndex(
  reader: ByteReader,
  records: { count: number; length: number; checksum: number },
  label: string,
): Promise<number> {
  const start = Buffer.from([0, ...encodeNumber(records.count)]);
  if (!start.equals(await reader.read(start.length))) throw invalid(label);
  let [own, whole] = [0, crc32(start)];
  for await (const piece of reader.pieces(records.length))
    [own, whole] = [crc32(piece, own), crc32(piece, whole)];
  const padding = -(start.length + records.length) & 3;
  const end = await reader.read(padding + 4);
  if (padding > 0) whole = crc32(Buffer.alloc(padding), whole);
  if (
    own !== records.checksum ||
    end.subarray(0, padding).some(Boolean) ||
    end.readUInt32LE(padding) !== whole
  )
    throw invalid(label);
  return start.length + records.length + end.length;
}

/** Cuts xz data into the LZMA2 chunks of its blocks, and checks all that stands around them. */
export async function* readXzUnits(reader: ByteReader, context: DecodeContext): AsyncGenerator<Unit, void> {
  const { label } = context;
  do {
    const header = await reader.read(12);
    const check = header.readUInt16BE(6);
    if (!holdsCrc(header, 8, 6, 8)) throw invalid(label);
    if (!(check in CHECK_BYTES)) throw unsupported(label, `the xz check ${check}`);

    const records = { count: 0, length: 0, checksum: 0 };
    while ((await reader.peek(1))[0]) {
      const record = Buffer.from(yield* readBlock(reader, check, context));
      records.count++;
      records.length += record.length;
      records.checksum = crc32(record, records.checksum);
    }
    const indexLength = await checkIndex(reader, records, label);
    const footer = await reader.read(12);
    const agrees = 4 * (footer.readUInt32LE(4) + 1) === indexLength && footer.readUInt16BE(8) === check;
    if (!agrees || !holdsCrc(footer, 0, 4, 10) || footer.toString('latin1', 10) !== 'YZ')
      throw invalid(label);
    const end = reader.position;
    await skipZeros(reader);
    if ((reader.position - end) % 4 !== 0) throw damaged(label, `invalid xz padding at byte ${end}`);
  } while (await hasNextStream(reader, 'xz', context));
}

/** Streams may be padded, with a multiple of four zeros. */
async function skipZeros(reader: ByteReader): Promise<void> {
  for (let ahead; (ahead = await reader.peek(512))[0] === 0;) {
    const end = ahead.findIndex(Boolean);
    await reader.read(end === -1 ? ahead.length : end);
  }
}
