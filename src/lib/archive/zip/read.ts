import { closeSync, openSync, readSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { sep } from 'node:path';
import { crc32, inflateRawSync } from 'node:zlib';
import { type Entry, fromRandomAccessReaderPromise, RandomAccessReader, type ZipFile } from 'yauzl';
import { SundryError, toSundryError } from '../../errors/index.js';
import { attempt, checkLimit } from '../../errors/internal.js';
import { Pacer } from '../../fs/internal.js';
import {
  type ByteSource,
  collect,
  decodeName,
  fileSink,
  openFile,
  pump,
  removeTemporary,
  temporaryPathBeside,
  trackTemporary,
} from '../../io/index.js';
import { cutShort, damaged } from '../errors.js';
import { ENTRY_NAME_LIMIT } from '../limits.js';
import { explainZlib, inflate } from '../read/decompress.js';
import type { Member, ReadContext } from '../read/member.js';
import { describeEntry, findObstacle } from './entry.js';

/** Up to this size an entry is read and inflated in one step, which is far quicker than setting up a stream. */
const CHUNK_BYTES = 2 ** 20;

/** Reads without the thread pool, since yauzl asks for a few dozen bytes at a time. */
class FileReader extends RandomAccessReader {
  readonly #fd: number;
  readonly #size: number;
  readonly #label: string;

  constructor(fd: number, size: number, label: string) {
    super();
    this.#fd = fd;
    this.#size = size;
    this.#label = label;
  }

  fill(buffer: Buffer, position: number): Buffer {
    if (position + buffer.length > this.#size) throw damaged(this.#label, 'an offset lies past its end');
    for (let filled = 0, count; filled < buffer.length; filled += count) {
      count = attempt(`cannot read ${this.#label}`, undefined, () =>
        readSync(this.#fd, buffer, filled, buffer.length - filled, position + filled),
      );
      if (count === 0) throw cutShort(this.#label);
    }
    return buffer;
  }

  *chunks(start: number, length: number): Generator<Buffer, void> {
    const buffer = Buffer.allocUnsafe(Math.min(length, CHUNK_BYTES));
    for (let done = 0; done < length; done += CHUNK_BYTES)
      yield this.fill(buffer.subarray(0, length - done), start + done);
  }

  override read(
    buffer: Buffer,
    offset: number,
    length: number,
    position: number,
    callback: (error: Error | null, count?: number) => void,
  ): void {
    try {
      this.fill(buffer.subarray(offset, offset + length), position);
      queueMicrotask(() => callback(null, length));
    } catch (error) {
      queueMicrotask(() => callback(toSundryError(error)));
    }
  }
}

function explainYauzl(error: unknown, label: string): SundryError {
  if (error instanceof SundryError) return error;
  const { message } = error as Error;
  if (/record signature not found/.test(message)) return cutShort(label, error);
  return damaged(label, message.replace(/^./, (first) => first.toLowerCase()).replace(/\. .*/, ''), error);
}

/** Reads a zip archive by its central directory. */
async function* readZip(fd: number, size: number, context: ReadContext): AsyncGenerator<Member, void> {
  const { label } = context;
  const reader = new FileReader(fd, size, label);
  const pacer = new Pacer(context.signal);
  const pace = (): Promise<void> | undefined => (pacer.due ? pacer.breathe() : undefined);
  const open = (): Promise<ZipFile> =>
    fromRandomAccessReaderPromise(reader, size, { autoClose: false, decodeStrings: false });
  let position = 0;
  const advance = (bytes: number): Promise<void> | undefined => {
    context.onRead((position += bytes), size);
    return pace();
  };

  try {
    if (context.onForecast) {
      let [entries, bytes] = [0, 0];
      for await (const raw of (await open()).eachEntry()) {
        context.onForecast(++entries, (bytes += describeEntry(raw).size));
        await pace();
      }
    }
    const zip = await open();
    for await (const raw of zip.eachEntry()) {
      await pace();
      const entry = describeEntry(raw);
      const obstacle = findObstacle(raw);
      const content = (): AsyncIterable<Buffer> =>
        readContent(raw, entry.path, { zip, reader, label, advance });
      if (entry.type === 'symlink' && !obstacle) {
        checkLimit(ENTRY_NAME_LIMIT, raw.uncompressedSize, label);
        entry.target = decodeName(await collect(content(), ENTRY_NAME_LIMIT));
      }
      yield { entry, content, obstacle };
    }
  } catch (error) {
    throw explainYauzl(error, label);
  }
}

interface OpenZip {
  zip: ZipFile;
  reader: FileReader;
  label: string;
  /** Counts bytes of the archive as read. */
  advance: (bytes: number) => Promise<void> | undefined;
}

/** Checks the size and the CRC, and stops as soon as there is more data than the directory promised. */
async function* readContent(
  raw: Entry,
  path: string,
  { zip, reader, label, advance }: OpenZip,
): AsyncGenerator<Buffer, void> {
  const { compressedSize, uncompressedSize } = raw;
  const { fileDataStart } = await zip.readLocalFileHeaderPromise(raw, { minimal: true }).catch((error) => {
    throw explainYauzl(error, label);
  });
  let chunks: Iterable<Buffer> | AsyncIterable<Buffer> = reader.chunks(fileDataStart, compressedSize);
  if (raw.isCompressed() && compressedSize > 0) {
    const small = Math.max(compressedSize, uncompressedSize) <= CHUNK_BYTES;
    chunks = small ? [inflateWhole([...chunks][0]!, uncompressedSize, label)] : inflate(chunks, 'raw', label);
  }

  let [length, checksum] = [0, 0];
  for await (const chunk of chunks) {
    if ((length += chunk.length) > uncompressedSize) break;
    if (chunk.length === 0) continue;
    checksum = crc32(chunk, checksum);
    yield chunk;
    await advance((chunk.length / uncompressedSize) * compressedSize);
  }
  if (length !== uncompressedSize) throw damaged(label, `'${path}' does not have its stated size`);
  if (checksum !== raw.crc32) throw damaged(label, `'${path}' fails its checksum`);
}

function inflateWhole(data: Buffer, size: number, label: string): Buffer {
  try {
    return inflateRawSync(data, { chunkSize: Math.max(64, size + 1), maxOutputLength: CHUNK_BYTES });
  } catch (error) {
    throw error instanceof RangeError
      ? damaged(label, 'an entry is larger than it states')
      : explainZlib(error, label);
  }
}

export async function* readZipFile(path: string, context: ReadContext): AsyncGenerator<Member, void> {
  const input = await openFile(path);
  try {
    yield* readZip(input.fd, input.stats.size, context);
  } finally {
    input.close();
  }
}

/** A zip archive is read from its end, so one that comes as a stream waits in a temporary file. */
export async function* readZipStream(source: ByteSource, context: ReadContext): AsyncGenerator<Member, void> {
  const path = temporaryPathBeside(tmpdir() + sep);
  const fd = attempt('cannot write', path, () => openSync(path, 'wx+', 0o600));
  trackTemporary(path);
  try {
    // Deflate never adds as much as this, so an endless stream ends at the limit and no real archive does.
    const size = await pump(source, fileSink(fd, path), {
      onProgress: ({ bytes }) => context.onForecast?.(0, bytes / 2 - 2 ** 20),
    });
    yield* readZip(fd, size, context);
  } finally {
    closeSync(fd);
    removeTemporary(path);
  }
}
