import type { Header } from 'tar/header';
import { checkLimit } from '../../errors/internal.js';
import { damaged } from '../errors.js';
import { ENTRY_HEADER_LIMIT } from '../limits.js';
import type { ByteReader } from '../read/byte-reader.js';
import type { Member } from '../read/member.js';
import type { ArchiveEntry } from '../types.js';
import {
  BLOCK,
  decodeHeader,
  ENTRY_TYPES,
  isZeroBlock,
  LINK_FIELD,
  padToBlock,
  readPath,
  readText,
} from './block.js';
import { parseCount, parsePax, type PaxRecords } from './pax.js';
import { checkMap, expandSparse, readGnuMap, readPaxMap } from './sparse.js';

/** Headers that are no entry: pax records, GNU's long names and links, and a volume label. */
const EXTENSION_FLAGS = 'xXgLKV';

interface Heading {
  block: Buffer;
  header: Header;
  flag: string;
  pax: PaxRecords;
}

/**
 * Reads ustar, pax, GNU and v7 archives. The `tar` package's own parser is not used, because it takes an
 * archive that is cut between two entries for a whole one, skips sparse files and garbles some names.
 */
export async function* readTar(reader: ByteReader, label: string): AsyncGenerator<Member, void> {
  const globals: PaxRecords = new Map();
  for (let heading; (heading = await readHeading(reader, globals, label));) {
    const { block, header, flag, pax } = heading;
    const entry = describeEntry(heading, label);
    // Some writers give a folder or a link the size that stat reported, with no data behind it.
    const stored = '123456'.includes(flag) ? 0 : countOf(pax, 'size', header.size, label);

    let sparse = flag === 'S' ? await readGnuMap(block, reader, label) : undefined;
    const start = reader.position;
    if (pax.has('GNU.sparse.major') || pax.has('GNU.sparse.map'))
      sparse = await readPaxMap(pax, reader, label);
    if (sparse) checkMap(sparse, start + stored - reader.position, label);

    if (entry.type === 'file') entry.size = sparse?.size ?? stored;
    yield { entry, content: () => (sparse ? expandSparse(sparse, reader) : reader.pieces(stored)) };
    await reader.skipTo(start + padToBlock(stored));
  }
  // A compressor's checksum comes after the end marker.
  await reader.drain();
}

/** Reads up to and including the next entry's own header, or the two empty blocks that end the archive. */
async function readHeading(
  reader: ByteReader,
  globals: PaxRecords,
  label: string,
): Promise<Heading | undefined> {
  const pax = new Map(globals);
  const start = reader.position;
  for (let announced = false; ;) {
    const at = reader.position;
    const block = await reader.read(BLOCK);
    const empty = isZeroBlock(block);
    if (empty && !announced && isZeroBlock(await reader.read(BLOCK))) return undefined;
    const header = empty ? undefined : decodeHeader(block);
    if (!header) throw damaged(label, `invalid tar header at byte ${at}`);
    const flag = String.fromCharCode(block[156]!);
    if (!EXTENSION_FLAGS.includes(flag)) return { block, header, flag, pax };

    const size = header.size ?? 0;
    checkLimit(ENTRY_HEADER_LIMIT, reader.position + size - start, label);
    const body = (await reader.read(padToBlock(size))).subarray(0, size);
    if (flag === 'L' || flag === 'K') pax.set(flag === 'L' ? 'path' : 'linkpath', readText(body));
    else if (flag !== 'V') parsePax(body, pax, label);
    if (flag === 'g') parsePax(body, globals, label);
    else announced ||= flag !== 'V';
  }
}

function countOf(pax: PaxRecords, keyword: string, plain: number | undefined, label: string): number {
  const text = pax.get(keyword);
  return text === undefined ? (plain ?? 0) : parseCount(text, label);
}

function describeEntry({ block, header, flag, pax }: Heading, label: string): ArchiveEntry {
  const path = pax.get('GNU.sparse.name') ?? pax.get('path') ?? readPath(block);
  const type = ENTRY_TYPES[flag] ?? 'unknown';
  const modified = pax.has('mtime') ? new Date(Number(pax.get('mtime')) * 1000) : header.mtime;
  const entry: ArchiveEntry = {
    path,
    // Before ustar, only the slash marked a folder.
    type: type === 'file' && path.endsWith('/') ? 'directory' : type,
    size: 0,
    mode: (header.mode ?? 0o644) & 0o7777,
    modified: modified && !Number.isNaN(modified.getTime()) ? modified : new Date(0),
    uid: countOf(pax, 'uid', header.uid, label),
    gid: countOf(pax, 'gid', header.gid, label),
  };
  if (type === 'symlink' || type === 'hardlink')
    entry.target = pax.get('linkpath') ?? readText(block, ...LINK_FIELD);
  return entry;
}
