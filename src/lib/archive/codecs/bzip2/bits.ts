/** Bits of a stream in which nothing stands at a byte's border, the highest bit of each byte first. */
export interface Bits {
  bytes: Uint8Array;
  /** The first bit that counts, and the one after the last. */
  start: number;
  end: number;
}

/** The 48-bit marks that start a block and a stream's end. */
export const BLOCK_MARK = 0x314159265359;
export const END_MARK = 0x177245385090;

/** Up to 48 bits from bit `at` on. Those past the end are zeros. */
export function readBits(bytes: Uint8Array, at: number, count: number): number {
  let value = 0;
  for (let bit = at; bit < at + count; bit++)
    value = 2 * value + (((bytes[bit >> 3] ?? 0) >> (7 - (bit & 7))) & 1);
  return value;
}

/** Into bits that are zero. */
export function writeBits(bytes: Uint8Array, at: number, count: number, value: number): void {
  for (let i = 0; i < count; i++)
    bytes[(at + i) >> 3]! |= (Math.floor(value / 2 ** (count - 1 - i)) % 2) << (7 - ((at + i) & 7));
}

/** Two stretches that lie one after the other in their stream. */
export function joinBits(first: Bits, second: Bits): Bits {
  const whole = first.end >> 3;
  const bytes = Buffer.concat([first.bytes.subarray(0, whole), second.bytes]);
  return { bytes, start: first.start, end: 8 * whole + second.end };
}
