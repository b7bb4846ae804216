import { checkLimit } from '../../errors/internal.js';
import type { ByteReader } from '../codecs/byte-reader.js';
import { cutShort, damaged } from '../errors.js';
import { ENTRY_HEADER_LIMIT } from '../limits.js';
import { FOLDER_WITH_CONTENT, type Member, type ReadContext } from '../read/member.js';
import type { ArchiveEntry } from '../types.js';
import {
  BLOCK,
  ENTRY_TYPES,
  type Field,
  GID_FIELD,
  GROUP_FIELD,
  isHeader,
  isZeroBlock,
  LINK_FIELD,
  MAJOR_FIELD,
  MINOR_FIELD,
  MODE_FIELD,
  padToBlock,
  readNumber,
  readPath,
  readText,
  SIZE_FIELD,
  TIME_FIELD,
  UID_FIELD,
  USER_FIELD,
} from './block.js';
import { allowNoEnd, readEnd } from './end.js';
import { parseCount, parsePax, type PaxRecords } from './pax.js';
import { checkMap, expandSparse, readGnuMap, readPaxMap, type SparseMap } from './sparse.js';

/** Headers that are no entry: pax records, GNU's long names and links, a volume label and a Solaris ACL. */
const EXTENSION_FLAGS = 'xXgLKVA';
/** Files, links, folders and GNU's long names. */
const PLAIN_FLAGS = '0125L\0';
const GROUP_ENTRIES = 256;

/**
 * Reads ustar, pax, GNU and v7 archives. The `tar` package's own parser is not used, because it takes an
 * archive that is cut between two entries for a whole one, skips sparse files and garbles some names.
 */
export async function* readTar(reader: ByteReader, context: ReadContext): AsyncGenerator<Member[], void> {
  const { label, selects } = context;
  const globals: PaxRecords = new Map();
  /** The records for the next entry, once a header has announced one. */
  let announced: PaxRecords | undefined;
  for (let headingStart = 0; ;) {
    if (!announced && globals.size === 0) {
      const start = reader.position;
      const members = readPlainEntries(reader, context);
      if (members.length > 0) yield members;
      if (reader.position > start) headingStart = reader.position;
    }
    const block = reader.readNow(BLOCK) ?? (await reader.readUpTo(BLOCK));
    if (block.length < BLOCK) {
      if (announced || block.some(Boolean)) throw cutShort(label);
      return allowNoEnd(context);
    }
    if (!announced && isZeroBlock(block)) return await readEnd(reader, context);
    if (!isHeader(block)) throw damaged(label, `invalid tar header at byte ${reader.position - BLOCK}`);
    const flag = String.fromCharCode(block[156]!);

    if (EXTENSION_FLAGS.includes(flag)) {
      const size = countOf(block, SIZE_FIELD, undefined, label);
      checkLimit(ENTRY_HEADER_LIMIT, reader.position + size - headingStart, label);
      const body = (reader.readNow(padToBlock(size)) ?? (await reader.read(padToBlock(size)))).subarray(
        0,
        size,
      );
      if (flag === 'g') parsePax(body, globals, context);
      else if (flag !== 'V') announced ??= new Map(globals);
      if (announced) addExtension(announced, flag, body, context);
      continue;
    }

    const pax = announced ?? globals;
    const entry = describeEntry(block, flag, pax, context);
    let stored = countOf(block, SIZE_FIELD, pax.get('size'), label);
    const hasData = entry.type === 'file' || entry.type === 'unknown' || flag === 'D';
    if (stored > 0 && !hasData && !(await holdsData(reader))) stored = 0;
    let sparse = flag === 'S' ? await readGnuMap(block, reader, label) : undefined;
    const start = reader.position;
    if (pax.has('GNU.sparse.major') || pax.has('GNU.sparse.map'))
      sparse = await readPaxMap(pax, reader, label);
    if (sparse) checkMap(sparse, start + stored - reader.position, label);

    if (entry.type === 'file') entry.size = sparse?.size ?? stored;
    const hidesData = stored > 0 && entry.type === 'directory' && ENTRY_TYPES[flag] === 'file';
    const obstacle = hidesData ? FOLDER_WITH_CONTENT : undefined;
    if (!selects || selects(entry))
      yield [{ entry, content: () => contentOf(reader, stored, sparse), obstacle }];
    announced = undefined;
    headingStart = start + padToBlock(stored);
    if (reader.readNow(headingStart - reader.position)) continue;
    await reader.skipTo(start + stored);
    await reader.readUpTo(headingStart - reader.position);
  }
}

/** Takes the entries that lie whole in the reader's chunk, up to the first that needs more than a look at its header. */
function readPlainEntries(reader: ByteReader, context: ReadContext): Member[] {
  const bytes = reader.peekNow();
  const members: Member[] = [];
  const pax: PaxRecords = new Map();
  let taken = 0;
  for (let at = 0; at + BLOCK <= bytes.length && members.length < GROUP_ENTRIES;) {
    const block = bytes.subarray(at, at + BLOCK);
    const flag = String.fromCharCode(block[156]!);
    const stored = readNumber(block, SIZE_FIELD);
    const start = at + BLOCK;
    at = start + padToBlock(stored);
    if (!PLAIN_FLAGS.includes(flag) || stored < 0 || at > bytes.length || !isHeader(block)) break;
    const data = bytes.subarray(start, start + stored);
    if (flag === 'L') {
      if (pax.size > 0) break;
      addExtension(pax, flag, data, context);
      continue;
    }
    const entry = describeEntry(block, flag, pax, context);
    if (stored > 0 && entry.type !== 'file') break;
    entry.size = stored;
    if (!context.selects || context.selects(entry))
      members.push({ entry, content: () => [data], obstacle: undefined });
    if (pax.size > 0) pax.clear();
    taken = at;
  }
  reader.readNow(taken);
  return members;
}

function contentOf(
  reader: ByteReader,
  stored: number,
  sparse: SparseMap | undefined,
): ReturnType<Member['content']> {
  if (sparse) return expandSparse(sparse, reader);
  const whole = reader.readNow(stored);
  return whole ? [whole] : reader.pieces(stored);
}

/** Some writers give a folder or a link the size that stat reported, and a few put that much data behind it. */
async function holdsData(reader: ByteReader): Promise<boolean> {
  const next = await reader.peek(BLOCK);
  return next.length === BLOCK && !isZeroBlock(next) && !isHeader(next);
}

function addExtension(pax: PaxRecords, flag: string, body: Buffer, context: ReadContext): void {
  if ('xXg'.includes(flag)) parsePax(body, pax, context);
  else if (flag === 'L' || flag === 'K')
    pax.set(
      flag === 'L' ? 'path' : 'linkpath',
      readText(body, { start: 0, end: body.length }, context.nameDecoder),
    );
}

/** @param record What a pax header says in place of the field. */
function countOf(block: Buffer, field: Field, record: string | undefined, label: string): number {
  const count = record === undefined ? readNumber(block, field) : parseCount(record, label);
  if (count >= 0 && Number.isSafeInteger(count)) return count;
  throw damaged(label, 'invalid number in a header');
}

/** An owner that no system has, such as -1, does not make the archive unreadable. */
function ownerOf(block: Buffer, field: Field, record: string | undefined): number {
  const id = record === undefined ? readNumber(block, field) : Number(record);
  return id === id >>> 0 ? id : 0;
}

function describeEntry(
  block: Buffer,
  flag: string,
  pax: PaxRecords,
  { nameDecoder }: ReadContext,
): ArchiveEntry {
  const path = pax.get('GNU.sparse.name') ?? pax.get('path') ?? readPath(block, nameDecoder);
  const type = ENTRY_TYPES[flag] ?? 'unknown';
  const time = pax.has('mtime') ? parseFloat(pax.get('mtime')!) : NaN;
  const modified = new Date((Number.isNaN(time) ? readNumber(block, TIME_FIELD) : time) * 1000);
  const entry: ArchiveEntry = {
    path,
    // Before ustar, only the slash marked a folder.
    type: type === 'file' && path.endsWith('/') ? 'directory' : type,
    size: 0,
    mode: block[MODE_FIELD.start] === 0 ? 0o644 : readNumber(block, MODE_FIELD) & 0o7777,
    modified: Number.isNaN(modified.getTime()) ? new Date(0) : modified,
    uid: ownerOf(block, UID_FIELD, pax.get('uid')),
    gid: ownerOf(block, GID_FIELD, pax.get('gid')),
  };
  const user = pax.get('uname') ?? readText(block, USER_FIELD);
  const group = pax.get('gname') ?? readText(block, GROUP_FIELD);
  if (user) entry.user = user;
  if (group) entry.group = group;
  if (type === 'symlink' || type === 'hardlink')
    entry.target = pax.get('linkpath') ?? readText(block, LINK_FIELD, nameDecoder);
  if (flag === '3' || flag === '4')
    entry.device = [readNumber(block, MAJOR_FIELD), readNumber(block, MINOR_FIELD)];
  return entry;
}
