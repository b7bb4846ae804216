import type { ByteReader } from '../codecs/byte-reader.js';
import { damaged, unended } from '../errors.js';
import type { ReadContext } from '../read/member.js';
import { BLOCK, isHeader, isZeroBlock } from './block.js';

/** For an archive that stops after an entry. */
export function allowNoEnd({ label, allowUnended }: ReadContext): void {
  if (!allowUnended) throw unended(label, 'has no end marker');
}

/**
 * Reads all that follows an empty block, since a compressor's checksum comes last. Two such blocks end an archive,
 * and some writers stop after one. But so does a header that was wiped, which shows in the headers or the end marker
 * that are still to come.
 */
export async function readEnd(reader: ByteReader, { label, onWarning }: ReadContext): Promise<void> {
  const start = reader.position;
  let block = await reader.readUpTo(BLOCK);
  if (block.length === 0 || isZeroBlock(block)) return void (await reader.drain());
  for (let empty = 0; block.length === BLOCK; block = await reader.readUpTo(BLOCK)) {
    empty = isZeroBlock(block) ? empty + 1 : 0;
    if (empty === 2 || isHeader(block)) throw damaged(label, `invalid tar header at byte ${start - BLOCK}`);
  }
  await onWarning?.(`left out ${reader.position - start} bytes after the end of ${label}`);
}
