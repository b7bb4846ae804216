import { crc32 } from 'node:zlib';
import { CRC32_CHECK, CRC64_CHECK, SHA256_CHECK } from './format.js';

/** The check of one block after another. */
export interface Check {
  update(data: Buffer): void;
  /** As it is stored. It starts the next. */
  finish(): Buffer;
}

export async function makeCheck(kind: number): Promise<Check> {
  if (kind === CRC32_CHECK) {
    let sum = 0;
    return {
      update: (data) => (sum = crc32(data, sum)),
      finish() {
        const bytes = Buffer.alloc(4);
        bytes.writeUInt32LE(sum);
        sum = 0;
        return bytes;
      },
    };
  }
  if (kind === CRC64_CHECK) {
    const hasher = await (await import('hash-wasm/dist/crc64.umd.min.js')).default.createCRC64();
    return {
      update: (data) => hasher.update(data),
      finish() {
        const bytes = Buffer.from(hasher.digest('binary')).reverse();
        hasher.init();
        return bytes;
      },
    };
  }
  if (kind === SHA256_CHECK) {
    const { createHash } = await import('node:crypto');
    let hash = createHash('sha256');
    return {
      update: (data) => hash.update(data),
      finish() {
        const bytes = hash.digest();
        hash = createHash('sha256');
        return bytes;
      },
    };
  }
  return { update() {}, finish: () => Buffer.alloc(0) };
}
