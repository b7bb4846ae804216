import { crc32 } from 'node:zlib';
import { encodeName, WorkerPool } from '../../io/index.js';
import type { BlockOutput } from '../codecs/block-output.js';
import { FileChangedError } from '../errors.js';
import type { FileContent } from '../pack/content.js';
import type { Found } from '../pack/gather.js';
import type { PackOptions } from '../pack/options.js';
import type { ArchiveWriter } from '../pack/writer.js';
import type { ArchiveEntry } from '../types.js';
import { type DeflateBatch, deflateBatch, type DeflatePiece } from './deflate-batch.js';
import type { EarlierZip } from './earlier.js';
import { encodeCentralHeader, encodeDescriptor, encodeEnd, encodeLocalHeader, recordOf } from './encode.js';
import { DEFLATED, HAS_DESCRIPTOR, STORED, type ZipRecord } from './format.js';

/** A larger file is deflated in parts. The bytes of a reproducible zip depend on this. */
const PART_BYTES = 2 ** 20;
const HISTORY_BYTES = 32 * 1024;
const BATCH_PIECES = 128;
const MAX_WORKERS = 7;
const BATCHES_AHEAD = 24;

export interface ZipSettings {
  level: number;
  /** Whether times are not to depend on the local zone. */
  inUtc: boolean;
  onEntry: PackOptions['onEntry'];
  earlier: EarlierZip | undefined;
}

interface Item {
  entry: ArchiveEntry;
  record: ZipRecord;
  /** Of the file. */
  path: string;
}

interface OpenBatch {
  bytes: Buffer;
  used: number;
  pieces: DeflatePiece[];
  /** For each piece. */
  items: Item[];
}

/** Reads entries into batches, which are deflated side by side and written in order, with no seeking. */
export class ZipWriter implements ArchiveWriter {
  readonly #output: BlockOutput;
  readonly #settings: ZipSettings;
  readonly #pool = new WorkerPool<DeflateBatch, DeflateBatch>({
    worker: 'deflate',
    perform: deflateBatch,
    maxWorkers: MAX_WORKERS,
    moved: ({ buffer }) => [buffer],
  });
  readonly #underway: { result: Promise<DeflateBatch>; items: Item[] }[] = [];
  readonly #spare: ArrayBuffer[] = [];
  /** The central directory, by path. */
  readonly #directory = new Map<string, Buffer>();
  #batch: OpenBatch | undefined;
  /** The entry whose header has been written, and whose end has not. */
  #current: Item | undefined;
  readonly #earlierPaths: Set<string>;
  #position = 0;

  constructor(output: BlockOutput, settings: ZipSettings) {
    this.#output = output;
    this.#settings = settings;
    this.#earlierPaths = new Set(settings.earlier?.entries.map(({ path }) => path));
  }

  async add(entry: ArchiveEntry, content: FileContent | undefined, { path }: Found): Promise<void> {
    const record = recordOf(entry, this.#settings.inUtc);
    const item = { entry, record, path };
    const stored = this.#settings.level === 0 || !content;
    const inParts = record.size > PART_BYTES;
    // Readers of streams need the checksum of a stored entry in its header.
    const promised = stored && inParts ? await checksumOf(content!, record.size) : undefined;
    if (inParts && !stored) record.flags |= HAS_DESCRIPTOR;

    let history = Buffer.alloc(0);
    let checksum = 0;
    for (let left = record.size, last = false; !last;) {
      const length = Math.min(left, PART_BYTES);
      last = (left -= length) === 0;
      const batch = await this.#roomFor(length, inParts);
      const start = (batch.used += history.copy(batch.bytes, batch.used));
      const data = batch.bytes.subarray(start, (batch.used += length));
      if (content) content.read(data, 0, length);
      else encodeName(entry.target ?? '').copy(data);
      if (length > 0) checksum = crc32(data, checksum);
      record.crc = promised ?? checksum;
      batch.pieces.push({ start, length, history: history.length, last, stored });
      batch.items.push(item);
      if (!last) history = Buffer.from(data.subarray(-HISTORY_BYTES));
      await content?.report();
    }
    if (record.crc !== checksum) throw new FileChangedError(path);
  }

  async finish(): Promise<void> {
    this.#dispatch();
    while (this.#underway.length > 0) await this.#writeNext();
    const { earlier } = this.#settings;
    const headers: Buffer[] = [];
    const replaced = new Set<string>();
    for (const { path, record } of earlier?.entries ?? []) {
      const header = this.#directory.get(path);
      if (!header) {
        headers.push(encodeCentralHeader({ ...record, offset: this.#position }));
        for await (const chunk of earlier!.copy(record)) await this.#write(chunk);
      } else if (!replaced.has(path)) {
        headers.push(header);
        replaced.add(path);
      }
    }
    for (const [path, header] of this.#directory) if (!replaced.has(path)) headers.push(header);
    // Windows does not replace a file that is open.
    earlier?.close();

    const offset = this.#position;
    for (const header of headers) await this.#write(header);
    await this.#write(encodeEnd(headers.length, offset, this.#position - offset, earlier?.comment));
    await this.#output.finish();
  }

  async close(): Promise<void> {
    this.#settings.earlier?.close();
    await Promise.all([this.#pool.close(), this.#output.abandon()]);
  }

  /** @param afresh Whether the piece must start its batch. */
  async #roomFor(length: number, afresh: boolean): Promise<OpenBatch> {
    const open = this.#batch;
    if (open && !afresh && open.used + length <= PART_BYTES && open.pieces.length < BATCH_PIECES) return open;
    if (open && this.#underway.length > 0 && this.#settings.level > 0) this.#pool.start();
    this.#dispatch();
    if (this.#underway.length >= BATCHES_AHEAD) await this.#writeNext();
    const bytes = Buffer.from(this.#spare.pop() ?? new ArrayBuffer(PART_BYTES + HISTORY_BYTES));
    return (this.#batch = { bytes, used: 0, pieces: [], items: [] });
  }

  #dispatch(): void {
    if (!this.#batch) return;
    const { bytes, pieces, items } = this.#batch;
    const task = { buffer: bytes.buffer as ArrayBuffer, level: this.#settings.level, pieces };
    this.#underway.push({ result: this.#pool.run(task), items });
    this.#batch = undefined;
  }

  async #writeNext(): Promise<void> {
    const { result, items } = this.#underway.shift()!;
    const { buffer, pieces } = await result;
    for (const [index, { start, length, last, stored }] of pieces.entries()) {
      const item = items[index]!;
      const { entry, record, path } = item;
      const described = (record.flags & HAS_DESCRIPTOR) !== 0;
      if (item !== this.#current) {
        this.#current = item;
        record.offset = this.#position;
        record.method = stored ? STORED : DEFLATED;
        if (!stored) record.compressedSize = described ? 0 : length;
        await this.#write(encodeLocalHeader(record));
      }
      await this.#write(new Uint8Array(buffer, start, length));
      if (described) record.compressedSize += length;
      if (!last) continue;
      if (described) await this.#write(encodeDescriptor(record));
      this.#directory.set(entry.path, encodeCentralHeader(record));
      const packed = { size: record.compressedSize, compressed: !stored };
      await this.#settings.onEntry?.(
        { ...entry, packed },
        { path, replaces: this.#earlierPaths.has(entry.path) },
      );
    }
    this.#spare.push(buffer);
  }

  #write(bytes: Uint8Array): Promise<void> {
    this.#position += bytes.length;
    return this.#output.addBytes(bytes);
  }
}

async function checksumOf(content: FileContent, size: number): Promise<number> {
  const buffer = Buffer.allocUnsafe(PART_BYTES);
  let checksum = 0;
  for (let left = size; left > 0; left -= PART_BYTES) {
    checksum = crc32(buffer.subarray(0, content.read(buffer, 0, Math.min(left, PART_BYTES))), checksum);
    await content.report();
  }
  content.rewind();
  return checksum;
}
