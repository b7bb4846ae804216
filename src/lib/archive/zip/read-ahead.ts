import { WorkerPool } from '../../io/index.js';
import type { ArchiveEntry } from '../types.js';
import type { ContentReader } from './content.js';
import type { ZipFile } from './file.js';
import { DEFLATED, ENCRYPTED, STORED, type ZipRecord } from './format.js';
import { type InflateBatch, inflateBatch, type InflatedBatch } from './inflate-batch.js';

/** Up to this size an entry is inflated whole, in a batch of as many bytes. */
const BATCH_BYTES = 2 ** 20;
const BATCH_ENTRIES = 128;
const BATCHES_AHEAD = 32;
/** How many larger entries are streamed ahead of their turn. */
const STREAMS_AHEAD = 2;

export interface Item {
  record: ZipRecord;
  entry: ArchiveEntry;
  /** Whether its content will be asked for. */
  needed: boolean;
  /** Its content, where that has been prepared. */
  content?: Buffer[] | AsyncIterable<Uint8Array>;
}

function isPlain({ needed, record: { method, flags } }: Item): boolean {
  return needed && (method === STORED || method === DEFLATED) && !(flags & ENCRYPTED);
}

function isSmall(item: Item): boolean {
  return isPlain(item) && item.record.size <= BATCH_BYTES && item.record.compressedSize <= BATCH_BYTES;
}

/** Inflates entries on other threads, while the caller writes the earlier ones. */
export class ReadAhead {
  readonly #file: ZipFile;
  readonly #contents: ContentReader;
  readonly #pool = new WorkerPool<InflateBatch, InflatedBatch>({
    worker: 'inflate',
    perform: inflateBatch,
    backlog: BATCHES_AHEAD - 8,
    moved: ({ buffer }) => [buffer],
  });
  /** The items of each batch that is under way. */
  readonly #groups: Item[][] = [];
  readonly #spare: ArrayBuffer[] = [];
  /** The large entries among them, with the streams of the first few. */
  readonly #large: { item: Item; stream?: AsyncGenerator<Uint8Array, void> }[] = [];

  constructor(file: ZipFile, contents: ContentReader) {
    this.#file = file;
    this.#contents = contents;
  }

  /** Without this, small entries are inflated on the calling thread. */
  startThreads(): void {
    this.#pool.start();
  }

  /** Yields the items in groups, whose content is valid until the next group is asked for. */
  async *prepare(items: Iterable<Item>): AsyncGenerator<Item[], void> {
    try {
      for await (const { buffer, failed } of this.#pool.map(this.#batches(items), BATCHES_AHEAD)) {
        const group = this.#groups.shift()!;
        let at = 0;
        group.filter(isSmall).forEach((item, index) => {
          if (!failed.includes(index)) item.content = [Buffer.from(buffer, at, item.record.size)];
          at += item.record.size;
        });
        yield group;
        this.#spare.push(buffer);
        if (this.#large[0]?.item === group.at(-1)) await this.#large.shift()?.stream?.return();
        this.#startStreams();
      }
    } finally {
      for (const { stream } of this.#large) await stream?.return();
      await this.#pool.close();
    }
  }

  /** A large entry ends its group. */
  *#batches(items: Iterable<Item>): Generator<InflateBatch, void> {
    let group: Item[] = [];
    let bytes = 0;
    let ended = false;
    for (const item of items) {
      const size = isSmall(item) ? item.record.size : 0;
      if (ended || group.length === BATCH_ENTRIES || bytes + size > BATCH_BYTES) {
        yield this.#batchOf(group);
        [group, bytes] = [[], 0];
      }
      group.push(item);
      bytes += size;
      ended = isPlain(item) && !isSmall(item);
      if (!ended) continue;
      this.#large.push({ item });
      this.#startStreams();
    }
    yield this.#batchOf(group);
  }

  #batchOf(group: Item[]): InflateBatch {
    this.#groups.push(group);
    const records = group
      .filter(isSmall)
      .map(({ record: { offset, method, compressedSize, size, crc } }) => ({
        offset,
        method,
        compressedSize,
        size,
        crc,
      }));
    const buffer = this.#spare.pop() ?? Buffer.allocUnsafeSlow(BATCH_BYTES + 1).buffer;
    return { fd: this.#file.fd, fileSize: this.#file.size, records, buffer };
  }

  /** Asking a stream for its first chunk sets the thread pool to work on the next ones. */
  #startStreams(): void {
    for (const large of this.#large.slice(0, STREAMS_AHEAD)) {
      if (large.stream) continue;
      const stream = (large.stream = this.#contents.read(large.item.record, large.item.entry));
      const first = stream.next();
      first.catch(() => {});
      large.item.content = (async function* () {
        const { done, value } = await first;
        if (!done) yield value;
        yield* stream;
      })();
    }
  }
}
