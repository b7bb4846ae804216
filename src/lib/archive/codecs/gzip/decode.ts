import { crc32, createInflateRaw } from 'node:zlib';
import { cutShort, damaged } from '../../errors.js';
import type { ByteReader } from '../byte-reader.js';
import type { DecodeContext } from '../context.js';
import { hasNextStream } from '../signatures.js';
import { CHUNK_OPTIONS, decodeWithZlib } from '../zlib.js';

const HAS_HEADER_CRC = 0x02;
const HAS_EXTRA = 0x04;
const HAS_NAME = 0x08;
const HAS_COMMENT = 0x10;
const RESERVED_FLAGS = 0xe0;

async function skipHeader(reader: ByteReader, label: string): Promise<void> {
  let checksum = 0;
  const read = async (length: number): Promise<Buffer> => {
    const bytes = await reader.read(length);
    if (length > 0) checksum = crc32(bytes, checksum);
    return bytes;
  };
  const flags = (await read(10))[3]!;
  if (flags & RESERVED_FLAGS) throw damaged(label, 'invalid gzip header');
  if (flags & HAS_EXTRA) await read((await read(2)).readUInt16LE());
  for (const text of [HAS_NAME, HAS_COMMENT])
    for (let end = -1; flags & text && end === -1;) {
      const ahead = await reader.peek(64);
      if (ahead.length === 0) throw cutShort(label);
      end = ahead.indexOf(0);
      await read(end + 1 || ahead.length);
    }
  if (flags & HAS_HEADER_CRC && (await reader.read(2)).readUInt16LE() !== (checksum & 0xffff))
    throw damaged(label, 'invalid gzip header');
}

/** Reads the members' headers and trailers itself, because Node's gunzip fails on any bytes after the last. */
export async function* decodeGzip(reader: ByteReader, context: DecodeContext): AsyncGenerator<Buffer, void> {
  const { label } = context;
  let options = CHUNK_OPTIONS;
  do {
    await skipHeader(reader, label);
    let [checksum, length] = [0, 0];
    for await (const chunk of decodeWithZlib(reader, createInflateRaw(options), label)) {
      checksum = crc32(chunk, checksum);
      length += chunk.length;
      yield chunk;
    }
    const trailer = await reader.read(8);
    if (trailer.readUInt32LE(0) !== checksum) throw damaged(label, 'incorrect data check');
    if (trailer.readUInt32LE(4) !== length % 2 ** 32) throw damaged(label, 'incorrect length check');
    // bgzip and web archives have thousands of small members.
    options = length < 2 ** 17 ? { chunkSize: 2 ** 17 } : CHUNK_OPTIONS;
  } while (await hasNextStream(reader, 'gzip', context));
}
