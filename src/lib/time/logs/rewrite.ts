import { SundryError } from '../../errors/index.js';
import { throwIfAborted } from '../../errors/internal.js';
import type { ByteSource } from '../../io/index.js';
import { DAY_SECONDS } from '../calendar.js';
import { type ConvertOptions, convertTime } from '../convert.js';
import { atLine } from '../errors.js';
import { compileWriter, forInstants, type FormatOptions, type WriteInstant } from '../format/format.js';
import { TextWriter } from '../format/writer.js';
import { UnknownOrderError } from '../parse/order.js';
import type { ParseOptions } from '../parse/parse.js';
import { toZone } from '../zones/find.js';
import type { TimeZone } from '../zones/zone.js';
import { type Block, readBlocks } from './blocks.js';
import { MarkKeeper } from './mark.js';
import { LogReader, PartialStampError } from './reader.js';
import { isUnixTime } from './short-stamps.js';
import { LogWarnings } from './warnings.js';

export interface RewriteOptions extends ParseOptions, ConvertOptions, FormatOptions {
  /** The format to write. Default: `iso`. */
  format?: string | undefined;
  /** Hears of a timestamp that cannot be converted, which is then left as it is. Without it, the work fails. */
  onError?: ((error: SundryError, line: number) => void | Promise<void>) | undefined;
  /** Hears, once of each kind, of what may make the result wrong, such as a text without any timestamp. */
  onWarning?: ((message: string) => void) | undefined;
  signal?: AbortSignal | undefined;
}

/** Rewrites a log a block at a time. */
class Rewriter {
  readonly out = new TextWriter();
  readonly reader: LogReader<RewriteOptions>;
  readonly warnings: LogWarnings;
  hasStamp = false;
  readonly #write: ReturnType<typeof compileWriter>;
  readonly #writeInstant: WriteInstant;
  readonly #zone: TimeZone | undefined;
  #copied = 0;
  #lastWall = -Infinity;

  constructor(options: RewriteOptions) {
    this.warnings = new LogWarnings('the text', options.onWarning);
    this.reader = new LogReader<RewriteOptions>(options, this.warnings);
    this.#zone = options.zone === undefined ? undefined : toZone(options.zone);
    this.#write = compileWriter(options.format ?? 'iso', this.reader.context);
    this.#writeInstant = forInstants(this.#write);
  }

  load(block: Block): void {
    this.reader.load(block);
    this.#copied = 0;
  }

  /** Goes to the end of the block, or returns at a timestamp that cannot be converted. */
  run(): SundryError | undefined {
    const { out, reader } = this;
    const { finder } = reader;
    while (finder.next()) {
      finder.copy(this.#copied, (this.#copied = finder.toWritten(finder.start)), out);
      const length = out.length;
      try {
        this.hasStamp = true;
        if (!this.#convertRecent()) this.#convert();
        this.#copied = finder.toWritten(finder.end);
      } catch (error) {
        if (!(error instanceof SundryError)) throw error;
        out.rewind(length);
        if (error instanceof PartialStampError) continue;
        if (!(error instanceof UnknownOrderError)) return error;
        this.warnings.unreadable(error, finder.line);
      }
    }
    finder.copy(this.#copied, finder.written.length, out);
    return undefined;
  }

  /** This is the general way below, without the value in between. */
  #convertRecent(): boolean {
    const { reader } = this;
    const { recent } = reader.finder;
    const zone = this.#zone ?? recent.zone;
    if (zone === undefined || (recent.zone === undefined && !reader.hasReadingZone) || !reader.takeRecent())
      return false;
    this.#writeInstant(recent.wall - recent.offset, recent.microsecond, zone, this.out);
    return true;
  }

  #convert(): void {
    const { reader } = this;
    const value = reader.read(reader.mayBeOwn());
    const start = this.out.length;
    this.#write(convertTime(value, reader.context), this.out);
    if (!reader.finder.isRecent) this.#keepJson(start);
    // Only without years does the order of the lines change what they mean.
    if (reader.years.firstMonth === undefined || !reader.isOwn || value.kind !== 'datetime') return;
    if (value.wall < this.#lastWall - DAY_SECONDS)
      this.warnings.backwards(reader.finder.line, 'its years may be wrong');
    this.#lastWall = value.wall;
  }

  /** Unix time that we found as a number in JSON becomes a string. */
  #keepJson(written: number): void {
    const { text, start, end } = this.reader.finder;
    const isNumber =
      isUnixTime(text.slice(start, end)) && /": ?$/.test(text.slice(Math.max(0, start - 3), start));
    if (!isNumber || this.reader.context.inputFormat !== undefined) return;
    const result = this.out.take(written).toString();
    this.out.text(/^-?\d+(?:\.\d+)?$/.test(result) ? result : JSON.stringify(result));
  }
}

/** {@link rewriteTimestamps}, where each chunk is valid only until the next is asked for. */
export async function* rewriteInPlace(
  source: ByteSource,
  options: RewriteOptions = {},
): AsyncGenerator<Buffer, void> {
  const [rewriter, mark] = [new Rewriter(options), new MarkKeeper()];
  const { finder } = rewriter.reader;
  try {
    for await (const block of readBlocks(mark.watch(source))) {
      throwIfAborted(options.signal);
      rewriter.load(block);
      for (let error; (error = rewriter.run());) {
        if (!options.onError) throw atLine(error, finder.line);
        await options.onError(error, finder.line);
      }
      yield mark.restore(rewriter.out.take());
    }
    if (finder.written.length > 0 && !rewriter.hasStamp) rewriter.warnings.untimed('nothing was changed');
  } finally {
    // A log that is being followed ends only by a signal.
    if (rewriter.hasStamp) rewriter.reader.finish('it was left as it is');
  }
}

/**
 * Yields the bytes of a text, converting every timestamp in it and leaving all other bytes alone. Each line is
 * passed on as soon as it is whole.
 *
 * @example
 * await pipeline(rewriteTimestamps(createReadStream('app.log'), { zone: 'Asia/Tokyo' }), process.stdout);
 */
export async function* rewriteTimestamps(
  source: ByteSource,
  options: RewriteOptions = {},
): AsyncGenerator<Buffer, void> {
  for await (const chunk of rewriteInPlace(source, options)) yield Buffer.from(chunk);
}
