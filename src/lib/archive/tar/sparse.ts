import { checkLimit } from '../../errors/internal.js';
import { damaged } from '../errors.js';
import { ENTRY_HEADER_LIMIT } from '../limits.js';
import type { ByteReader } from '../codecs/byte-reader.js';
import type { Piece } from '../read/member.js';
import { BLOCK, readNumber } from './block.js';
import { parseCount, type PaxRecords } from './pax.js';

/** Where the stored bytes of a file that `tar --sparse` packed belong. */
export interface SparseMap {
  /** With the holes. */
  size: number;
  /** The offset and the length of each run of data, in turn. */
  runs: number[];
}

const NUMBER_BYTES = 12;

const numberAt = (block: Buffer, at: number): number =>
  readNumber(block, { start: at, end: at + NUMBER_BYTES });

/** GNU's own format has four runs in the header and 21 in each further block, and then a flag for "more". */
export async function readGnuMap(header: Buffer, reader: ByteReader, label: string): Promise<SparseMap> {
  const map: SparseMap = { size: numberAt(header, 483), runs: [] };
  const start = reader.position;
  for (let [block, at, flag] = [header, 386, 482]; ; [block, at, flag] = [await reader.read(BLOCK), 0, 504]) {
    for (; at < flag && block[at] !== 0; at += NUMBER_BYTES) map.runs.push(numberAt(block, at));
    if (block[flag] === 0) return map;
    checkLimit(ENTRY_HEADER_LIMIT, reader.position - start, label);
  }
}

/** In pax format 1.0 the data starts with the count of runs and then their numbers, one a line, among comments. */
async function readLeadingRuns(reader: ByteReader, label: string): Promise<number[]> {
  const numbers: number[] = [];
  const start = reader.position;
  const isWhole = (): boolean => numbers.length > 2 * (numbers[0] ?? 0);
  for (let open = ''; !isWhole();) {
    checkLimit(ENTRY_HEADER_LIMIT, reader.position - start, label);
    const lines = (open + (await reader.read(BLOCK)).toString('latin1')).split('\n');
    if (lines.length === 1) throw damaged(label, 'invalid map of a sparse file');
    open = lines.pop()!;
    for (const line of lines) if (!isWhole() && !line.startsWith('#')) numbers.push(parseCount(line, label));
  }
  return numbers.slice(1);
}

export async function readPaxMap(pax: PaxRecords, reader: ByteReader, label: string): Promise<SparseMap> {
  const size = parseCount(pax.get('GNU.sparse.realsize') ?? pax.get('GNU.sparse.size') ?? '', label);
  const listed = pax.get('GNU.sparse.map')?.split(',');
  return {
    size,
    runs: listed?.map((text) => parseCount(text, label)) ?? (await readLeadingRuns(reader, label)),
  };
}

/** Checks that the runs are in order, lie within the file and add up to the bytes that are stored. */
export function checkMap({ size, runs }: SparseMap, stored: number, label: string): void {
  let valid = runs.length % 2 === 0 && Number.isSafeInteger(size);
  let [end, total] = [0, 0];
  for (let i = 0; valid && i < runs.length; i += 2) {
    valid = runs[i]! >= end && runs[i + 1]! >= 0;
    end = runs[i]! + runs[i + 1]!;
    total += runs[i + 1]!;
  }
  if (!valid || end > size || total !== stored) throw damaged(label, 'invalid map of a sparse file');
}

export async function* expandSparse(
  { size, runs }: SparseMap,
  reader: ByteReader,
): AsyncGenerator<Piece, void> {
  let end = 0;
  for (let i = 0; i < runs.length; i += 2) {
    yield runs[i]! - end;
    yield* reader.pieces(runs[i + 1]!);
    end = runs[i]! + runs[i + 1]!;
  }
  yield size - end;
}
