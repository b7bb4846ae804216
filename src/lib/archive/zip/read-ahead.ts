import { release } from '../codecs/release.js';
import type { ArchiveEntry } from '../types.js';
import type { ContentReader } from './content.js';
import type { ZipFile } from './file.js';
import { DEFLATED, ENCRYPTED, STORED, type ZipRecord } from './format.js';
import { BatchInflater } from './inflate-batch.js';

/** Up to this size an entry is inflated whole, in a batch of as many bytes. */
const BATCH_BYTES = 2 ** 20;
const BATCH_ENTRIES = 256;
const GROUPS_AHEAD = 10;
/** How many larger entries are streamed ahead of their turn. */
const STREAMS_AHEAD = 2;

export interface Item {
  record: ZipRecord;
  entry: ArchiveEntry;
  /** Whether it is to be checked, and its content, if it has any, prepared. */
  needed: boolean;
  /** Its content, where that has been prepared. */
  content: Buffer[] | AsyncIterable<Uint8Array> | undefined;
}

interface Group {
  items: Item[];
  /** Those that are in the batch. */
  small: Item[];
  batch: Promise<Buffer | undefined>;
}

function isPlain({ needed, record: { method, flags } }: Item): boolean {
  return needed && (method === STORED || method === DEFLATED) && !(flags & ENCRYPTED);
}

/** Inflates entries on the thread pool, while the caller writes the earlier ones. */
export class ReadAhead {
  readonly #contents: ContentReader;
  readonly #inflater: BatchInflater;
  /** The large entries of the groups that are under way, with the streams of the first few. */
  readonly #large: { item: Item; stream?: AsyncGenerator<Uint8Array, void> }[] = [];

  constructor(file: ZipFile, contents: ContentReader) {
    this.#contents = contents;
    this.#inflater = new BatchInflater(file);
  }

  /** Yields the items in groups, whose content is valid until the next group is asked for. */
  async *prepare(items: Iterable<Item>): AsyncGenerator<Item[], void> {
    const groups = this.#groups(items);
    const underway: Group[] = [];
    try {
      for (;;) {
        for (let next; underway.length < GROUPS_AHEAD && !(next = groups.next()).done;)
          underway.push(next.value);
        const group = underway.shift();
        if (!group) return;
        const batch = await group.batch;
        if (batch) shareOut(batch, group.small);
        yield group.items;
        if (batch) release(batch.buffer);
        if (this.#large[0]?.item === group.items.at(-1)) await this.#large.shift()?.stream?.return();
        this.#startStreams();
      }
    } finally {
      for (const { stream } of this.#large) await stream?.return();
    }
  }

  /** A large entry ends its group. */
  *#groups(all: Iterable<Item>): Generator<Group, void> {
    let [items, small]: [Item[], Item[]] = [[], []];
    let bytes = 0;
    let ended = false;
    for (const item of all) {
      const size = Math.max(item.record.size, item.record.compressedSize);
      const isSmall = isPlain(item) && size <= BATCH_BYTES;
      if (ended || items.length === BATCH_ENTRIES || (isSmall && bytes + size > BATCH_BYTES)) {
        yield this.#start(items, small);
        [items, small, bytes] = [[], [], 0];
      }
      items.push(item);
      if (isSmall) bytes += size;
      if (isSmall) small.push(item);
      ended = !isSmall && isPlain(item);
      if (!ended) continue;
      this.#large.push({ item });
      this.#startStreams();
    }
    yield this.#start(items, small);
  }

  #start(items: Item[], small: Item[]): Group {
    return { items, small, batch: this.#inflater.inflate(small.map(({ record }) => record)) };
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

function shareOut(batch: Buffer, items: readonly Item[]): void {
  let at = 0;
  for (const item of items) item.content = [batch.subarray(at, (at += item.record.size))];
}
