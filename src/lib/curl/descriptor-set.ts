import { native } from './native.js';

/** Room for a C `fd_set` on any platform. */
export function createDescriptorSet(): Buffer {
  return Buffer.alloc(8192);
}

/** Lists an `fd_set`: on Windows a count and that many sockets, elsewhere a bit for each descriptor up to `highest`. */
export function listDescriptors(set: Buffer, highest: number): number[] {
  const { koffi } = native();
  if (process.platform === 'win32') {
    const size = koffi.sizeof('void *');
    return Array.from({ length: set.readUInt32LE(0) }, (_, index) => set.readUInt32LE(size * (index + 1)));
  }
  const bits = koffi.sizeof('long') * 8;
  return Array.from({ length: highest + 1 }, (_, descriptor) => descriptor).filter((descriptor) => {
    const word = koffi.decode(set, (Math.floor(descriptor / bits) * bits) / 8, 'ulong') as number | bigint;
    return (BigInt(word) >> BigInt(descriptor % bits)) & 1n;
  });
}
