import { BadFormatError, UnexpectedEofError, UnsupportedError } from '../../errors/index.js';
import { cutShort } from '../errors.js';
import { BLOCK, isHeader, isZeroBlock } from '../tar/block.js';

export type Format = 'tar' | 'gzip' | 'xz' | 'zip';

const SIGNATURES: readonly [Format, string][] = [
  ['gzip', '\x1f\x8b'],
  ['xz', '\xfd7zXZ\0'],
  ['zip', 'PK\x03\x04'],
  ['zip', 'PK\x05\x06'],
  ['zip', 'PK\x07\x08'],
  ['zip', 'PK00PK'],
];

/** What people often take for a format that is read here. */
const LOOKALIKES: readonly [signature: string, what: string, hint?: string][] = [
  ['BZh', 'compressed with bzip2', "pipe it through 'bzip2 -dc' and unpack '-'"],
  ['\x28\xb5\x2f\xfd', 'compressed with zstd', "pipe it through 'zstd -dc' and unpack '-'"],
  ['7z\xbc\xaf\x27\x1c', 'a 7z archive'],
  ['Rar!\x1a\x07', 'a RAR archive'],
  ['age-encryption.org/', 'encrypted', 'decrypt it first'],
  ['-----BEGIN AGE ENCRYPTED FILE', 'encrypted', 'decrypt it first'],
];

/** A tar archive starts with a name, which may look like any signature, so its checksum decides. */
export function startsTar(head: Buffer): boolean {
  return head.length === BLOCK && (isZeroBlock(head) || isHeader(head));
}

/** Whether a first block that is not whole has the padded name or the magic word of a tar header. */
export function isCutTar(head: Buffer): boolean {
  return head.length < BLOCK && (head[99] === 0 || head.toString('latin1', 257, 262) === 'ustar');
}

/** @param head The first 512 bytes, or all that there are. */
export function detectFormat(head: Buffer, label: string): Format {
  if (startsTar(head)) return 'tar';
  const text = head.toString('latin1');
  const known = SIGNATURES.find(([, signature]) => text.startsWith(signature));
  if (known) return known[0];

  const [, what, hint] = LOOKALIKES.find(([signature]) => text.startsWith(signature)) ?? [];
  if (what) throw new UnsupportedError(`${label} is ${what}, which cannot be unpacked`, { hint });
  if (head.length === 0) throw new UnexpectedEofError(`${label} is empty`);
  if (isCutTar(head)) throw cutShort(label);
  throw new BadFormatError(`${label} is not a tar, tar.gz, tar.xz or zip archive`, {
    hint: /^(\xef\xbb\xbf)?\s*<(!doctype|html)/i.test(text) ? 'it looks like a web page' : undefined,
  });
}
