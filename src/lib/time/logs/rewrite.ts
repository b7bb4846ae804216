import { SundryError } from '../../errors/index.js';
import { throwIfAborted } from '../../errors/internal.js';
import type { ByteSource } from '../../io/index.js';
import { DAY_SECONDS } from '../calendar.js';
import { type ConvertOptions, convertTime } from '../convert.js';
import { atLine } from '../errors.js';
import { compileWriter, type FormatOptions } from '../format/format.js';
import { TextWriter } from '../format/writer.js';
import { UnknownOrderError } from '../parse/order.js';
import type { ParseOptions } from '../parse/parse.js';
import { DateTime } from '../values/date-time.js';
import { toZone } from '../zones/find.js';
import type { TimeZone } from '../zones/zone.js';
import { readBlocks } from './blocks.js';
import { MarkKeeper } from './mark.js';
import { LogReader } from './reader.js';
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
  readonly #zone: TimeZone | undefined;
  #copied = 0;
  #lastWall = -Infinity;

  constructor(options: RewriteOptions) {
    this.warnings = new LogWarnings('the text', options.onWarning);
    this.reader = new LogReader<RewriteOptions>({ ...options, onWarning: this.warnings.onDoubt });
    this.#zone = options.zone === undefined ? undefined : toZone(options.zone);
    this.#write = compileWriter(options.format ?? 'iso', this.reader.context);
  }

  load(text: string): void {
    this.reader.finder.load(text);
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
        this.#convert();
        this.#copied = finder.toWritten(finder.end);
      } catch (error) {
        if (!(error instanceof SundryError)) throw error;
        out.rewind(length);
        if (!(error instanceof UnknownOrderError)) return error;
        this.warnings.unreadable(error, finder.line);
      }
    }
    finder.copy(this.#copied, finder.written.length, out);
    return undefined;
  }

  #convert(): void {
    const { reader } = this;
    const zone = this.#zone;
    // This is the general way below, without the value in between.
    if (zone && reader.finder.recent.zone && reader.takeRecent()) {
      const { wall, offset, microsecond } = reader.finder.recent;
      return this.#write(DateTime.fromInstant(wall - offset, microsecond, zone), this.out);
    }
    const value = reader.read(reader.mayBeOwn());
    this.#write(convertTime(value, reader.context), this.out);
    // Only without years does the order of the lines change what they mean.
    if (reader.years.firstMonth === undefined || !reader.isOwn || value.kind !== 'datetime') return;
    if (value.wall < this.#lastWall - DAY_SECONDS)
      this.warnings.backwards(reader.finder.line, 'its years may be wrong');
    this.#lastWall = value.wall;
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
  const [rewriter, mark] = [new Rewriter(options), new MarkKeeper()];
  const { finder } = rewriter.reader;
  for await (const text of readBlocks(mark.watch(source))) {
    throwIfAborted(options.signal);
    rewriter.load(text);
    for (let error; (error = rewriter.run());) {
      if (!options.onError) throw atLine(error, finder.line);
      await options.onError(error, finder.line);
    }
    yield mark.restore(Buffer.from(rewriter.out.take()));
  }
  if (finder.text !== '' && !rewriter.hasStamp) rewriter.warnings.untimed('nothing was changed');
}
