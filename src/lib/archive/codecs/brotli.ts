import { once } from 'node:events';
import { constants, createBrotliCompress, createBrotliDecompress } from 'node:zlib';
import type { BlockEncoder } from './block-output.js';
import type { ByteReader } from './byte-reader.js';
import type { DecodeContext } from './context.js';
import { CHUNK_OPTIONS, decodeWithZlib } from './zlib.js';
import { damaged } from '../errors.js';

/** Brotli has no signature and no checksum, so bytes after its end may be the only sign of damage. */
export async function* decodeBrotli(
  reader: ByteReader,
  { label, onWarning }: DecodeContext,
): AsyncGenerator<Buffer, void> {
  yield* decodeWithZlib(reader, createBrotliDecompress(CHUNK_OPTIONS), label);
  const end = reader.position;
  if (!(await reader.drain([0, 0x0a, 0x0d]))) throw damaged(label, 'invalid Brotli data');
  if (reader.position > end)
    await onWarning?.(`left out ${reader.position - end} bytes after the Brotli data of ${label}`);
}

/** One stream, so one thread. Its slowest level takes seconds for a MiB, and a block cannot be called off. */
export function brotliEncoder(level: number): BlockEncoder {
  const params = { [constants.BROTLI_PARAM_QUALITY]: level };
  const stream = createBrotliCompress({ params, chunkSize: 2 ** 18 });
  const output: Buffer[] = [];
  stream.on('data', (chunk: Buffer) => output.push(chunk));
  const closed = once(stream, 'close');
  closed.catch(() => {});

  return {
    depth: 2,
    blockBytes: 2 ** 18,
    encode: (block, last) =>
      new Promise((resolve, reject) => {
        if (last) closed.then(() => resolve(output.splice(0)), reject);
        if (last) stream.end(block);
        else stream.write(block, (error) => (error ? reject(error) : resolve(output.splice(0))));
      }),
    close: () => Promise.resolve(void stream.destroy()),
  };
}
