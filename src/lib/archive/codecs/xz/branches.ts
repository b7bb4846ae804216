/*
 * xz's BCJ filters make the relative addresses of calls in machine code absolute, so that calls to one function
 * look alike. These make them relative again.
 */

/**
 * Converts bytes in place, and returns how many are final. The others come again at the start of the next call.
 *
 * @param position Of the first byte, in the program.
 */
export type Converter = (bytes: Buffer, position: number) => number;

/** For processors whose instructions are 32-bit words. */
function byWord(order: 'LE' | 'BE', convert: (word: number, position: number) => number): () => Converter {
  return () => (bytes, position) => {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const [end, little] = [bytes.length & ~3, order === 'LE'];
    for (let at = 0; at < end; at += 4)
      view.setInt32(at, convert(view.getInt32(at, little), position + at), little);
    return end;
  };
}

const powerPc = byWord('BE', (word, position) =>
  (word & 0xfc000003) === 0x48000001 ? 0x48000001 | (((word & 0x03fffffc) - position) & 0x03fffffc) : word,
);

const arm = byWord('LE', (word, position) =>
  word >>> 24 === 0xeb ? 0xeb000000 | ((word - ((position + 8) >>> 2)) & 0xffffff) : word,
);

const sparc = byWord('BE', (word, position) => {
  if (word >>> 22 !== 0x100 && word >>> 22 !== 0x1ff) return word;
  const signExtended = ((word - (position >>> 2)) << 9) >> 9;
  return 0x40000000 | (signExtended & 0x3fffffff);
});

const arm64 = byWord('LE', (word, position) => {
  if (word >>> 26 === 0x25) return 0x94000000 | ((word - (position >>> 2)) & 0x03ffffff);
  if (((word >>> 24) & 0x9f) !== 0x90) return word;
  // ADRP, whose page number is split in two, and was converted only within 512 MiB.
  const stored = ((word >>> 29) & 3) | ((word >>> 3) & 0x1ffffc);
  if ((stored + 0x20000) & 0x1c0000) return word;
  const page = ((stored - (position >>> 12)) << 14) >> 14;
  return (word & 0x9000001f) | ((page & 3) << 29) | ((page & 0x1ffffc) << 3);
});

/** A call is two 16-bit halves, each with 11 bits of the address. */
const armThumb = (): Converter => (bytes, position) => {
  let at = 0;
  for (; at + 4 <= bytes.length; at += 2) {
    if ((bytes[at + 1]! & 0xf8) !== 0xf0 || (bytes[at + 3]! & 0xf8) !== 0xf8) continue;
    const stored = ((bytes.readUInt16LE(at) & 0x7ff) << 11) | (bytes.readUInt16LE(at + 2) & 0x7ff);
    const offset = stored - ((position + at + 4) >>> 1);
    bytes.writeUInt16LE(0xf000 | ((offset >> 11) & 0x7ff), at);
    bytes.writeUInt16LE(0xf800 | (offset & 0x7ff), (at += 2));
  }
  return at;
};

/** By a bundle's template: which of its three 41-bit slots are branches. */
const ITANIUM_BRANCHES: Readonly<Record<number, number>> = { 16: 4, 18: 6, 22: 7, 24: 4, 28: 4 };

const itanium = (): Converter => (bytes, position) => {
  const end = bytes.length & ~15;
  for (let at = 0; at < end; at += 16) {
    const slots = ITANIUM_BRANCHES[bytes[at]! & 0x1e] ?? 0;
    for (let slot = 0; slots >> slot; slot++) {
      if (!((slots >> slot) & 1)) continue;
      const [start, shift] = [at + ((5 + 41 * slot) >> 3), BigInt((5 + 41 * slot) & 7)];
      const field = BigInt(bytes.readUIntLE(start, 6));
      const bits = (from: bigint, count: number): number =>
        Number(BigInt.asUintN(count, field >> (shift + from)));
      if (bits(37n, 4) !== 5 || bits(9n, 3) !== 0) continue;
      const offset = ((bits(36n, 1) << 20) | bits(13n, 20)) - ((position + at) >>> 4);
      const address = BigInt((offset & 0xfffff) | ((offset & 0x100000) << 3)) << (shift + 13n);
      bytes.writeUIntLE(Number((field & ~(0x8fffffn << (shift + 13n))) | address), start, 6);
    }
  }
  return end;
};

/** Only an address whose high byte says that it is near was converted. */
const isNear = (highByte: number): boolean => highByte === 0 || highByte === 0xff;

/**
 * Instructions have any length, so any byte E8 or E9 may start a call or jump, and its address may overlap that of
 * one just before it which was left alone.
 */
function x86(): Converter {
  /** The last byte that looked like a call, from the start of the next bytes. */
  let previous = -4;
  /** Bit n says that the byte n + 1 places before was such a byte, and left alone. */
  let skipped = 0;

  return (bytes, position) => {
    let at = 0;
    for (; at + 5 <= bytes.length; at++) {
      if ((bytes[at]! & 0xfe) !== 0xe8) continue;
      skipped = at - previous > 3 ? 0 : (skipped << (at - previous - 1)) & 7;
      previous = at;
      /** How far back the overlapping one is, which puts its high byte inside this address. */
      const back = 32 - Math.clz32(skipped);
      const overlapsBadly = skipped & (skipped - 1) || (back > 0 && isNear(bytes[at + 4 - back]!));
      if (overlapsBadly || !isNear(bytes[at + 4]!)) {
        skipped = (skipped << 1) | 1;
        continue;
      }
      const next = position + at + 5;
      let address = (bytes.readInt32LE(at + 1) - next) | 0;
      if (back > 0 && isNear((address >>> (24 - 8 * back)) & 0xff))
        address = (address ^ (2 ** (32 - 8 * back) - 1)) - next;
      bytes.writeInt32LE((address << 7) >> 7, at + 1);
      at += 4;
    }
    previous -= at;
    return at;
  };
}

/** By a filter's number. */
export const BRANCH_FILTERS: Readonly<Record<number, () => Converter>> = {
  4: x86,
  5: powerPc,
  6: itanium,
  7: arm,
  8: armThumb,
  9: sparc,
  10: arm64,
};
