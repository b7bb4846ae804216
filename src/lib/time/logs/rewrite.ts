import { SundryError } from '../../errors/index.js';
import { throwIfAborted } from '../../errors/internal.js';
import type { ByteSource } from '../../io/index.js';
import { type ConvertOptions, convertTime } from '../convert.js';
import { atLine } from '../errors.js';
import { compileWriter, type FormatOptions } from '../format/format.js';
import { TextWriter } from '../format/writer.js';
import type { ParseOptions } from '../parse/parse.js';
import { readBlocks } from './blocks.js';
import { MarkKeeper } from './mark.js';
import { compileStampParser } from './stamps.js';

export interface RewriteOptions extends ParseOptions, ConvertOptions, FormatOptions {
  /** The format to write. Default: `iso`. */
  format?: string | undefined;
  /** Hears of a timestamp that cannot be converted, which is then left as it is. Without it, the work fails. */
  onError?: ((error: SundryError, line: number) => void | Promise<void>) | undefined;
  signal?: AbortSignal | undefined;
}

/** Gives the line number at each of a rising series of places in a text. */
function countLines(text: string, firstLine: number): (place: number) => number {
  let [line, next] = [firstLine, text.indexOf('\n')];
  return (place) => {
    for (; next !== -1 && next < place; line++) next = text.indexOf('\n', next + 1);
    return line;
  };
}

/**
 * Yields the bytes of a text, converting every timestamp in it and leaving all other bytes alone. Each line is passed on as soon
 * as it is whole.
 *
 * @example
 * await pipeline(rewriteTimestamps(createReadStream('app.log'), { zone: 'Asia/Tokyo' }), process.stdout);
 */
export async function* rewriteTimestamps(
  source: ByteSource,
  options: RewriteOptions = {},
): AsyncGenerator<Buffer, void> {
  const { parse, search } = compileStampParser(options);
  const [stamp, write, out] = [search(), compileWriter(options.format ?? 'iso', options), new TextWriter()];
  const mark = new MarkKeeper();
  let firstLine = 1;
  for await (const text of readBlocks(mark.watch(source))) {
    throwIfAborted(options.signal);
    const lineAt = countLines(text, firstLine);
    let copied = 0;
    for (const { 0: found, index } of text.matchAll(stamp)) {
      out.text(text.slice(copied, (copied = index)));
      const start = out.length;
      try {
        write(convertTime(parse(found), options), out);
        copied += found.length;
      } catch (error) {
        if (!(error instanceof SundryError)) throw error;
        out.rewind(start);
        if (!options.onError) throw atLine(error, lineAt(index));
        await options.onError(error, lineAt(index));
      }
    }
    out.text(text.slice(copied));
    yield mark.restore(Buffer.from(out.take()));
    firstLine = lineAt(text.length);
  }
}
