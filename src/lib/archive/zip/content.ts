import { crc32, createInflateRaw } from 'node:zlib';
import { ByteReader } from '../codecs/byte-reader.js';
import type { DecodeContext } from '../codecs/context.js';
import { decode } from '../codecs/decode.js';
import type { Deflate64Decoder } from '../codecs/deflate64.js';
import type { Compression } from '../codecs/signatures.js';
import { CHUNK_OPTIONS, decodeWithZlib } from '../codecs/zlib.js';
import { damaged } from '../errors.js';
import type { ReadContext } from '../read/member.js';
import type { ArchiveEntry } from '../types.js';
import type { ZipFile } from './file.js';
import { DEFLATED, ENCRYPTED, findField, STORED, ZIP64_FIELD, type ZipRecord } from './format.js';

const DEFLATE64 = 9;
const OTHER_METHODS: Readonly<Record<number, Compression>> = {
  12: 'bzip2',
  20: 'zstd',
  93: 'zstd',
  95: 'xz',
};
const UNREAD_METHODS: Readonly<Record<number, string>> = {
  1: 'Shrink',
  6: 'Implode',
  14: 'LZMA',
  98: 'PPMd',
};
/** The most that deflate can shrink data. */
const BEST_RATIO = 1032;

export function findObstacle({ flags, method, compressedSize }: ZipRecord): string | undefined {
  if (flags & ENCRYPTED) return 'it is encrypted';
  if ([STORED, DEFLATED, DEFLATE64].includes(method) || method in OTHER_METHODS || compressedSize === 0)
    return undefined;
  return `it is compressed with ${UNREAD_METHODS[method] ?? `method ${method}`}, which cannot be unpacked`;
}

/** Reads the content of one entry after another as a stream, in any method and of any size. */
export class ContentReader {
  readonly #file: ZipFile;
  readonly #context: ReadContext;
  /** One for all entries, since the decoders that they share go by it. */
  readonly #decoding: DecodeContext;
  readonly #wrappedEnd: number | undefined;
  #deflate64: Deflate64Decoder | undefined;

  /** @param wrappedEnd Where the entries end, in a zip whose sizes lack their high bits. */
  constructor(file: ZipFile, context: ReadContext, wrappedEnd: number | undefined) {
    this.#file = file;
    this.#context = context;
    this.#decoding = { ...context };
    this.#wrappedEnd = wrappedEnd;
  }

  /** Checks the size and the CRC, and stops as soon as there is more data than the directory promised. */
  async *read(record: ZipRecord, entry: ArchiveEntry): AsyncGenerator<Uint8Array, void> {
    const { label, onRead, onGrowth } = this.#context;
    const start = this.#file.checkHeader(record, entry.path);
    const mayWrap =
      record.method === DEFLATED && !findField(record.extra, ZIP64_FIELD) && entry.type === 'file';
    const stored =
      mayWrap && this.#wrappedEnd ? Math.max(0, this.#wrappedEnd - start) : record.compressedSize;
    const reader = new ByteReader(this.#file.chunks(start, stored), this.#context);
    const wrongSize = `'${entry.path}' does not have its stated size`;
    this.#decoding.label = `'${entry.path}' in ${label}`;

    let [length, checksum, expected] = [0, 0, record.size];
    for await (const chunk of stored === 0 ? [] : this.#decode(record, reader)) {
      if ((length += chunk.length) > expected) {
        // macOS stores only the low 32 bits of a size.
        if (!mayWrap || (expected += 2 ** 32) > stored * BEST_RATIO)
          throw damaged(label, `${wrongSize}: the data is larger than it states`);
        onGrowth?.(2 ** 32);
        entry.size = expected;
      }
      if (chunk.length === 0) continue;
      checksum = crc32(chunk, checksum);
      yield chunk;
      onRead(start + reader.position, this.#file.size);
    }
    if (length !== expected) throw damaged(label, wrongSize);
    if (checksum !== record.crc) throw damaged(label, `'${entry.path}' fails its checksum`);
  }

  async *#decode({ method, size }: ZipRecord, reader: ByteReader): AsyncGenerator<Uint8Array, void> {
    const { label } = this.#decoding;
    if (method === STORED) yield* reader.rest();
    else if (method === DEFLATED) yield* decodeWithZlib(reader, createInflateRaw(CHUNK_OPTIONS), label);
    else if (method !== DEFLATE64)
      yield* decode(OTHER_METHODS[method]!, reader, this.#decoding, size < 2 ** 24);
    else {
      this.#deflate64 ??= new (await import('../codecs/deflate64.js')).Deflate64Decoder();
      yield* this.#deflate64.decode(reader, label);
    }
  }
}
