import { throwIfAborted } from '../../errors/internal.js';
import { Heap } from '../../heap/index.js';
import type { ByteSource } from '../../io/index.js';
import { InvalidTimeError, TimeOverflowError } from '../errors.js';
import { TextWriter } from '../format/writer.js';
import type { ParseOptions } from '../parse/parse.js';
import { toZoned } from '../values/kinds.js';
import { readBlocks } from './blocks.js';
import { compileStampParser } from './stamps.js';

export interface MergeOptions extends ParseOptions {
  /** Hears of a log, by its place in the list, that has text but no timestamp. */
  onUntimed?: ((index: number) => void | Promise<void>) | undefined;
  signal?: AbortSignal | undefined;
}

/** A place in one log: the start of a line, with the time that the line is sorted by. */
class Cursor {
  readonly index: number;
  /** Lines before the first timestamp go first. */
  seconds = -Infinity;
  microsecond = 0;
  hasText = false;
  readonly #blocks: AsyncGenerator<string, void>;
  readonly #options: MergeOptions;
  readonly #stamp: RegExp;
  readonly #parse: ReturnType<typeof compileStampParser>['parse'];
  #text = '';
  #start = 0;

  constructor(source: ByteSource, index: number, options: MergeOptions) {
    const { parse, search } = compileStampParser(options);
    this.index = index;
    this.#blocks = readBlocks(source);
    this.#options = options;
    this.#stamp = search();
    this.#parse = parse;
  }

  /** Writes the lines up to the next one with a timestamp. Returns false if the block ends before one. */
  advance(out: TextWriter): boolean {
    const text = this.#text;
    const stamp = this.#stamp;
    for (let match; (match = stamp.exec(text));) {
      if (!this.#takeTime(match[0])) continue;
      const lineStart = text.lastIndexOf('\n', match.index) + 1;
      out.text(text.slice(this.#start, lineStart));
      this.#start = lineStart;
      stamp.lastIndex = text.indexOf('\n', match.index) + 1;
      return true;
    }
    out.text(text.slice(this.#start));
    [this.#text, this.#start] = ['', 0];
    return false;
  }

  /** Returns false at the end of the log. */
  async refill(): Promise<boolean> {
    const { done, value } = await this.#blocks.next();
    if (done) return false;
    // The last line of one log must not run into a line of another.
    this.#text = value.endsWith('\n') ? value : `${value}\n`;
    return (this.hasText = true);
  }

  async close(): Promise<void> {
    await this.#blocks.return();
  }

  #takeTime(text: string): boolean {
    try {
      const time = toZoned(this.#parse(text), this.#options);
      this.seconds = time.position;
      this.microsecond = time.microsecond;
      return true;
    } catch (error) {
      // It only looked like a timestamp.
      if (error instanceof InvalidTimeError || error instanceof TimeOverflowError) return false;
      throw error;
    }
  }
}

function earliestFirst(a: Cursor, b: Cursor): number {
  return b.seconds - a.seconds || b.microsecond - a.microsecond || b.index - a.index;
}

/**
 * Merges logs by the first timestamp of each line, in bounded memory. Each log keeps its order, equal times keep
 * the order of the logs, and a line without a timestamp stays with the one before it.
 *
 * @example
 * await pipeline(mergeLogs([createReadStream('web.log'), createReadStream('db.log')]), process.stdout);
 */
export async function* mergeLogs(
  sources: Iterable<ByteSource>,
  options: MergeOptions = {},
): AsyncGenerator<Buffer, void> {
  const cursors = [...sources].map((source, index) => new Cursor(source, index, options));
  const [heap, out] = [new Heap(earliestFirst), new TextWriter()];

  /** Reads on to a log's next timestamp, passing on what is settled before each wait. */
  async function* readOn(cursor: Cursor): AsyncGenerator<Buffer, void> {
    do {
      throwIfAborted(options.signal);
      if (out.length > 0) yield Buffer.from(out.take());
      if (await cursor.refill()) continue;
      if (cursor.hasText && cursor.seconds === -Infinity) await options.onUntimed?.(cursor.index);
      return;
    } while (!cursor.advance(out));
    heap.push(cursor);
  }

  try {
    for (const cursor of cursors) yield* readOn(cursor);
    while (!heap.isEmpty()) {
      const cursor = heap.pop();
      if (cursor.advance(out)) heap.push(cursor);
      else yield* readOn(cursor);
    }
  } finally {
    await Promise.all(cursors.map((cursor) => cursor.close()));
  }
}
