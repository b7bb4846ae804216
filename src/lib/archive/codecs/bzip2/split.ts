import type { ByteReader } from '../byte-reader.js';
import { type Bits, BLOCK_MARK, END_MARK, readBits } from './bits.js';

/** 900,000 symbols of up to 20 bits, and their tables. */
export const LARGEST_BLOCK = 2_400_000;
/** A mark spans up to seven bytes. */
const MARK_BYTES = 7;

/** By two bytes: whether they can be the second and third of a mark, at any of its eight alignments. */
function markHints(): Uint8Array {
  const hints = new Uint8Array(2 ** 16);
  for (const mark of [BLOCK_MARK, END_MARK])
    for (let shift = 0; shift < 8; shift++) hints[Math.floor(mark / 2 ** (24 + shift)) % 2 ** 16] = 1;
  return hints;
}

/**
 * Cuts bzip2 data before each mark, or where there has been none for longer than any block is. A block does not
 * say how long it is, and a mark may also stand in its data by chance.
 */
export async function* splitAtMarks(reader: ByteReader): AsyncGenerator<Bits, void> {
  const hints = markHints();
  const buffer = Buffer.allocUnsafeSlow(LARGEST_BLOCK + 2 ** 16 + MARK_BYTES);
  let [filled, start, searched] = [0, 0, 0];
  /** Keeps the byte in which the cut falls, which both sides share. */
  function cutAt(bit: number): Bits {
    const bits = { bytes: new Uint8Array(buffer.subarray(0, (bit + 7) >> 3)), start, end: bit };
    buffer.copyWithin(0, bit >> 3, filled);
    [filled, searched, start] = [filled - (bit >> 3), searched - (bit >> 3), bit & 7];
    return bits;
  }
  function findMark(end: number): number | undefined {
    for (; searched < end; searched++) {
      if (hints[(buffer[searched + 1]! << 8) | buffer[searched + 2]!] === 0) continue;
      for (
        let bit = Math.max(8 * searched, start + 1);
        bit < 8 * searched + 8 && bit + 48 <= 8 * filled;
        bit++
      )
        if ([BLOCK_MARK, END_MARK].includes(readBits(buffer, bit, 48))) return bit;
    }
    return undefined;
  }

  for (let more = true; more;) {
    const piece = await reader.next(2 ** 16);
    filled += piece?.copy(buffer, filled) ?? 0;
    more = piece !== undefined;
    for (let bit; (bit = findMark(more ? filled - MARK_BYTES : filled));) yield cutAt(bit);
    if (searched > LARGEST_BLOCK) yield cutAt(8 * searched);
  }
  yield cutAt(8 * filled);
}
