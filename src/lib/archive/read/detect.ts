import {
  BadFormatError,
  type SundryError,
  UnexpectedEofError,
  UnsupportedError,
} from '../../errors/index.js';
import type { ByteReader } from '../codecs/byte-reader.js';
import { type Compression, isCutSignature, sniffCompression } from '../codecs/signatures.js';
import { cutShort, damaged } from '../errors.js';
import { BLOCK, isHeader, isZeroBlock } from '../tar/block.js';

const ZIP_SIGNATURE = /^PK(\x03\x04|\x05\x06|\x07\x08|00PK)/;
/** A tar with no entries is zeros up to the size of a record, where a disk image has something after them. */
const LARGEST_EMPTY_TAR = 2 ** 20;

/** What people often take for a format that is read here. */
const LOOKALIKES: readonly [signature: RegExp, what: string, hint?: string][] = [
  [/^LZIP/, 'compressed with lzip', "pipe it through 'lzip -dc'"],
  [/^\x5d\0\0/, 'in the old lzma format', "pipe it through 'xz -dc'"],
  [/^\x04\x22\x4d\x18/, 'compressed with LZ4', "pipe it through 'lz4 -dc'"],
  [/^\x89LZO/, 'compressed with lzop', "pipe it through 'lzop -dc'"],
  [/^\x1f\x9d/, "compressed with Unix's compress", "pipe it through 'gzip -dc'"],
  [/^7z\xbc\xaf\x27\x1c/, 'a 7z archive'],
  [/^Rar!\x1a\x07/, 'a RAR archive'],
  [/^(07070[127]|\xc7\x71)/, 'a cpio archive'],
  [/^!<arch>\n/, 'a Debian package or ar archive'],
  [/^\xed\xab\xee\xdb/, 'an RPM package'],
  [/^xar!/, 'a macOS package or xar archive'],
  [/^MSCF/, 'a cabinet'],
  [/^(age-encryption\.org\/|-----BEGIN AGE ENCRYPTED FILE|Salted__)/, 'encrypted', 'decrypt it first'],
];

/**
 * Tells what comes next by its start, or nothing if it is neither an archive nor compressed.
 *
 * @param mayBeEmptyTar Whether nothing but zeros is an archive with no entries, rather than a file's content.
 */
export async function detectFormat(
  reader: ByteReader,
  mayBeEmptyTar = true,
): Promise<'tar' | 'zip' | Compression | undefined> {
  const head = await reader.peek(BLOCK);
  // A tar archive starts with a name, which may look like any signature, so its checksum decides.
  if (head.length === BLOCK && isHeader(head)) return 'tar';
  if (ZIP_SIGNATURE.test(head.toString('latin1', 0, 6))) return 'zip';
  if (head.length < BLOCK || !isZeroBlock(head) || !mayBeEmptyTar) return sniffCompression(reader);
  const all = await reader.peek(LARGEST_EMPTY_TAR + 1);
  return all.length <= LARGEST_EMPTY_TAR && isZeroBlock(all) ? 'tar' : undefined;
}

export function webPageHint(head: Buffer): string | undefined {
  return /^(\xef\xbb\xbf)?\s*<(!doctype|html)/i.test(head.toString('latin1'))
    ? 'it looks like a web page'
    : undefined;
}

/** The error for bytes in a format that is known and not read, or that stop before they show one. */
export function explainLookalike(head: Buffer, label: string, verb: string): SundryError | undefined {
  if (head.length === 0) return new UnexpectedEofError(`${label} is empty`);
  if (isCutSignature(head)) return cutShort(label);
  const [, what, hint] = LOOKALIKES.find(([signature]) => signature.test(head.toString('latin1'))) ?? [];
  return what === undefined
    ? undefined
    : new UnsupportedError(`${label} is ${what}, which cannot be ${verb}`, { hint });
}

/** The error for what starts as a tar archive and has no sound first header. */
export function explainBrokenTar(head: Buffer, label: string): SundryError | undefined {
  const hasMagic = /^ustar(\0| {2}\0)/.test(head.toString('latin1', 257, 265));
  if (!hasMagic) return undefined;
  return head.length < BLOCK ? cutShort(label) : damaged(label, 'invalid tar header at byte 0');
}

/** Whether a first block that is not whole has the padded name of a tar header. */
export function mayBeCutTar(head: Buffer): boolean {
  return head.length < BLOCK && head[99] === 0;
}

export function noArchive(head: Buffer, label: string): SundryError {
  if (mayBeCutTar(head)) return cutShort(label);
  return new BadFormatError(`${label} is not a tar or zip archive, nor compressed`, {
    hint: webPageHint(head),
  });
}
