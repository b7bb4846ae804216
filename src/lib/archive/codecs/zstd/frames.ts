import { UnsupportedError } from '../../../errors/index.js';
import { damaged } from '../../errors.js';
import type { ByteReader } from '../byte-reader.js';
import type { DecodeContext } from '../context.js';
import type { Unit } from '../runs.js';
import { hasNextStream } from '../signatures.js';
import { windowLimit, windowTooLarge } from '../window.js';

/* RFC 8878, section 3.1. */
const FRAME_MAGIC = 0xfd2fb528;
const SKIPPABLE_MAGIC = 0x184d2a50;
const SINGLE_SEGMENT = 0x20;
export const HAS_CHECKSUM = 0x04;
const LARGEST_BLOCK = 128 * 1024;
const [RLE_BLOCK, COMPRESSED_BLOCK] = [1, 2];

const readNumber = (bytes: Buffer): number => bytes.reduceRight((sum, byte) => sum * 256 + byte, 0);

/** The first unit of a frame: its header, with a window that is within the limit. */
async function readHeader(reader: ByteReader, context: DecodeContext): Promise<Unit> {
  const { label } = context;
  const flags = (await reader.peek(5))[4] ?? 0;
  const idAt = flags & SINGLE_SEGMENT ? 5 : 6;
  const sizeAt = idAt + [0, 1, 2, 4][flags & 3]!;
  const input = Buffer.from(
    await reader.read(sizeAt + [flags & SINGLE_SEGMENT ? 1 : 0, 2, 4, 8][flags >> 6]!),
  );
  if (readNumber(input.subarray(idAt, sizeAt)) !== 0)
    throw new UnsupportedError(`${label} was compressed with a zstd dictionary, which is not part of it`);

  const limit = windowLimit(context);
  const asked =
    flags & SINGLE_SEGMENT
      ? readNumber(input.subarray(sizeAt)) + 256
      : 2 ** (7 + (input[5]! >> 3)) * (8 + (input[5]! & 7));
  const capped = asked > limit + 256;
  if (capped && flags & SINGLE_SEGMENT) throw windowTooLarge(limit, label);
  if (capped) input[5] = (Math.log2(limit) - 10) << 3;
  return { run: { format: 'zstd', label, window: capped ? limit : asked, capped }, input, room: 0 };
}

/** Cuts zstd data into its frames' headers, blocks and checksums. */
export async function* readZstdUnits(reader: ByteReader, context: DecodeContext): AsyncGenerator<Unit, void> {
  const { label } = context;
  do {
    const head = await reader.peek(4);
    const magic = head.length < 4 ? FRAME_MAGIC : head.readUInt32LE();
    if ((magic & ~0xf) === SKIPPABLE_MAGIC) {
      const length = (await reader.read(8)).readUInt32LE(4);
      await reader.skipTo(reader.position + length);
      continue;
    }
    if (magic !== FRAME_MAGIC) throw damaged(label, 'invalid zstd header');
    const header = await readHeader(reader, context);
    yield header;
    for (let last = false; !last;) {
      const start = await reader.peek(3);
      const bits = start.length < 3 ? 0 : start.readUIntLE(0, 3);
      const [type, size] = [(bits >> 1) & 3, bits >> 3];
      if (size > LARGEST_BLOCK) throw damaged(label, 'invalid zstd data');
      last = (bits & 1) === 1;
      const checksum = last && header.input[4]! & HAS_CHECKSUM ? 4 : 0;
      const input = await reader.read(3 + (type === RLE_BLOCK ? 1 : size) + checksum);
      yield { input, room: type === COMPRESSED_BLOCK ? LARGEST_BLOCK : size, last };
    }
  } while (await hasNextStream(reader, 'zstd', context));
}
