import { SundryError } from '../../errors/index.js';
import type { ByteSource } from '../../io/index.js';
import type { TextWriter } from '../format/writer.js';
import type { ParseOptions } from '../parse/parse.js';
import { toDateTime, toZoned } from '../values/kinds.js';
import { Block, readBlocks } from './blocks.js';
import { standsAtStart } from './places.js';
import { LogReader, PartialStampError } from './reader.js';
import { LogWarnings } from './warnings.js';

/** Unix time, the microseconds after it, and what orders times within a microsecond. */
export interface Instant {
  seconds: number;
  micros: number;
  excess: number;
}

export interface CursorOptions extends ParseOptions {
  /** The log's place among the others. */
  index: number;
  name: string;
  label: string | undefined;
  /** Lines outside these are passed over. */
  range: readonly [first: Instant, last: Instant] | undefined;
}

export function compareInstants(a: Instant, b: Instant): number {
  return a.seconds - b.seconds || a.micros - b.micros || a.excess - b.excess;
}

/** A place in one log: the start of a line, with the time that the line is sorted by. */
export class Cursor implements Instant {
  readonly index: number;
  /** Lines before the first timestamp go first. */
  seconds = -Infinity;
  micros = 0;
  excess = 0;
  readonly reader: LogReader;
  readonly warnings: LogWarnings;
  readonly #blocks: AsyncGenerator<Block, void>;
  readonly #options: CursorOptions;
  #start = 0;
  #isOnStamp = false;

  constructor(source: ByteSource, options: CursorOptions) {
    this.index = options.index;
    this.warnings = new LogWarnings(options.name, options.onWarning);
    this.reader = new LogReader(options, this.warnings);
    this.#blocks = readBlocks(source);
    this.#options = options;
  }

  get isUntimed(): boolean {
    return this.seconds === -Infinity && this.reader.finder.written.length > 0;
  }

  /** Writes the lines up to the next one with a timestamp. Returns false if the block ends before one. */
  advance(out: TextWriter): boolean {
    const { range } = this.#options;
    const isWanted = !range || (compareInstants(this, range[0]) >= 0 && compareInstants(this, range[1]) <= 0);
    const { finder } = this.reader;
    let found = this.#isOnStamp && finder.nextLineIsRecent() && this.#takeRecent();
    while (!found && finder.next())
      found = this.#takeRecent() || (this.reader.mayBeOwn() && this.#takeTime());
    const end = found ? finder.toWritten(finder.lineStart) : finder.written.length;
    if (isWanted) this.#write(end, out);
    this.#start = end;
    if (found) finder.skipLine();
    return (this.#isOnStamp = found);
  }

  /** Returns false at the end of the log. */
  async refill(): Promise<boolean> {
    let block = await this.#readBlock();
    if (!block) return false;
    // A first line alone may be a banner, and must not teach where the timestamps are.
    while (this.seconds === -Infinity && this.reader.needsMore(block.text)) {
      const { text }: Block = block;
      const more = await this.#readBlock();
      block = new Block(text + (more?.text ?? ''));
      if (!more) break;
    }
    this.reader.load(block);
    this.#start = 0;
    return true;
  }

  /** Reads the log's first timestamp again. */
  restartIn(year: number): void {
    this.reader.restartIn(year);
    this.#takeTime();
  }

  async close(): Promise<void> {
    if (!this.isUntimed) this.reader.finish('it stays with the line before');
    await this.#blocks.return();
  }

  /** No line of one log may run into a line of another, or be printed over by it. */
  async #readBlock(): Promise<Block | undefined> {
    const { done, value } = await this.#blocks.next();
    if (done) return undefined;
    if (value.endsWithLf) return value;
    const text = value.lineEnd === '\r' ? value.text.replaceAll('\r', '\n') : value.text;
    return new Block(text.endsWith('\n') ? text : `${text}\n`);
  }

  #write(end: number, out: TextWriter): void {
    const { finder } = this.reader;
    const { label } = this.#options;
    if (label === undefined) return finder.copy(this.#start, end, out);
    for (let start = this.#start; start < end;) {
      out.text(label);
      finder.copy(start, (start = finder.written.nextLineStart(start)), out);
    }
  }

  #takeRecent(): boolean {
    if (!this.reader.takeRecent()) return false;
    const { wall, offset, microsecond } = this.reader.finder.recent;
    return this.#moveTo(wall - offset, microsecond);
  }

  #takeTime(): boolean {
    const { reader } = this;
    let time;
    try {
      time = toDateTime(reader.read(true), reader.context);
    } catch (error) {
      if (!(error instanceof SundryError)) throw error;
      if (!(error instanceof PartialStampError)) this.warnings.unreadable(error, reader.finder.line);
      return false;
    }
    if (reader.isOwn) return this.#moveTo(toZoned(time, reader.context).position, time.microsecond);
    if (standsAtStart(reader.finder)) reader.misses.add(reader.finder.line);
    return false;
  }

  #moveTo(seconds: number, micros: number): true {
    const { excess, finder } = this.reader;
    if ((seconds - this.seconds || micros - this.micros || excess - this.excess) < 0)
      this.warnings.backwards(finder.line, 'the result is not all in order');
    this.seconds = seconds;
    this.micros = micros;
    this.excess = excess;
    return true;
  }
}
