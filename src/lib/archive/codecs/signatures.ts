import { cutShort, damaged } from '../errors.js';
import type { ByteReader } from './byte-reader.js';
import type { DecodeContext } from './context.js';

/** All that is decompressed. Brotli alone has no signature, and is told by a name or by the caller. */
export type Compression = 'gzip' | 'bzip2' | 'xz' | 'zstd' | 'brotli';

type Signed = Exclude<Compression, 'brotli'>;

const oneOf = (first: number, count = 1): number[] => Array.from({ length: count }, (_, i) => first + i);
const exactly = (text: string): number[][] => [...text].map((character) => [character.charCodeAt(0)]);

/** What each of a stream's first bytes may be. */
const SIGNATURES: readonly [Signed, number[][]][] = [
  ['gzip', exactly('\x1f\x8b\x08')],
  ['xz', exactly('\xfd7zXZ\0')],
  ['zstd', exactly('\x28\xb5\x2f\xfd')],
  // A skippable frame.
  ['zstd', [oneOf(0x50, 16), ...exactly('\x2a\x4d\x18')]],
  ['bzip2', [...exactly('BZh'), oneOf(0x31, 9), ...exactly('1AY&SY')]],
  // A stream with no block.
  ['bzip2', [...exactly('BZh'), oneOf(0x31, 9), ...exactly('\x17rE8P\x90')]],
];
const LONGEST_SIGNATURE = 10;
/** What a server's template may add to a download. */
const WHITE_SPACE = [0x09, 0x0a, 0x0d, 0x20];

const ENDINGS: readonly [Compression, RegExp, tar?: RegExp][] = [
  ['gzip', /\.(gz|gzip)$/i, /\.t[ga]z$/i],
  ['bzip2', /\.bz2?$/i, /\.t(bz2?|b2|z2)$/i],
  ['xz', /\.xz$/i, /\.txz$/i],
  ['zstd', /\.zstd?$/i, /\.tzst$/i],
  ['brotli', /\.br$/i],
];

function countMisses(head: Buffer, signature: number[][]): number {
  return signature.filter((allowed, at) => at < head.length && !allowed.includes(head[at]!)).length;
}

/** Tells a stream by its start. It waits for no byte after one that rules all signatures out. */
export async function sniffCompression(reader: ByteReader): Promise<Signed | undefined> {
  for (let length = 1; ; length++) {
    const head = await reader.peek(length);
    const [format, signature] = SIGNATURES.find(([, bytes]) => countMisses(head, bytes) === 0) ?? [];
    if (head.length < length || !signature) return undefined;
    if (length === signature.length) return format;
  }
}

/** Whether these bytes, which are all that there are, break off inside a signature. */
export function isCutSignature(head: Buffer, format?: Signed): boolean {
  return SIGNATURES.some(
    ([name, bytes]) =>
      name === (format ?? name) && head.length < bytes.length && countMisses(head, bytes) === 0,
  );
}

/**
 * After a whole stream, whether another in its format follows. Other bytes get what the native tools give them:
 * after xz or zstd they are an error, and after gzip or bzip2 they are left out, unless they look like a stream
 * that is cut or damaged.
 */
export async function hasNextStream(
  reader: ByteReader,
  format: Signed,
  { label, onWarning, isArchive }: DecodeContext,
): Promise<boolean> {
  const head = await reader.peek(LONGEST_SIGNATURE);
  if (head.length === 0) return false;
  if (isCutSignature(head, format)) throw cutShort(label);
  const own = SIGNATURES.filter(([name, bytes]) => name === format && bytes.length <= head.length);
  const misses = Math.min(...own.map(([, bytes]) => countMisses(head, bytes)));
  if (misses === 0) return true;
  if (misses === 1) throw damaged(label, `invalid ${format} header at byte ${reader.position}`);
  const start = reader.position;
  if (format === 'xz' || format === 'zstd') {
    // bsdtar fills its last block with zeros when it writes to a pipe.
    if (isArchive && (await reader.drain([0]))) return false;
    throw damaged(label, `other bytes follow the ${format} data, from byte ${start} on`);
  }
  if (!(await reader.drain(isArchive ? [0, ...WHITE_SPACE] : [0])))
    await onWarning?.(`left out ${reader.position - start} bytes after the ${format} data of ${label}`);
  return false;
}

/** The compression that a name's ending stands for, and the name of what it holds: `a.tgz` holds `a.tar`. */
export function splitEnding(name: string): { format: Compression; stem: string } | undefined {
  for (const [format, plain, tar] of ENDINGS) {
    const ending = plain.exec(name) ?? tar?.exec(name);
    const start = name.slice(0, ending?.index);
    if (ending && /[^/]$/.test(start)) return { format, stem: plain.test(name) ? start : `${start}.tar` };
  }
  return undefined;
}
