import { IllegalArgumentError } from '../../errors/index.js';
import { throwIfAborted } from '../../errors/internal.js';
import type { ByteSource } from '../../io/index.js';
import { DAY_SECONDS, yearAt } from '../calendar.js';
import { TextWriter } from '../format/writer.js';
import type { ParseOptions } from '../parse/parse.js';
import { type TimeValue, toZoned } from '../values/kinds.js';
import { compareInstants, Cursor, type Instant } from './cursor.js';

export interface MergeOptions extends ParseOptions {
  /** Leaves out the lines before this time, and with them those before a log's first timestamp. */
  since?: TimeValue | undefined;
  /** Leaves out the lines after this time. */
  until?: TimeValue | undefined;
  /** For each log, the text to put before each of its lines. */
  labels?: readonly string[] | undefined;
  /** For each log, what warnings call it. Default: `log 1` and so on. */
  names?: readonly string[] | undefined;
  /** Hears of a log, by its place in the list, that has text but no timestamp. */
  onUntimed?: ((index: number) => void | Promise<void>) | undefined;
  /** Hears, once a log for each kind, of what may make the order wrong, such as a log that runs backwards. */
  onWarning?: ((message: string) => void) | undefined;
  signal?: AbortSignal | undefined;
}

/** A log without years that starts so long after the others have ended is probably of their year. */
const SUSPECT_GAP_SECONDS = 300 * DAY_SECONDS;

function toRange({ since, until, ...options }: MergeOptions): [first: Instant, last: Instant] | undefined {
  if (!since && !until) return undefined;
  const [start, end] = [since && toZoned(since, options), until && toZoned(until, options)];
  if (start && end && start.compare(end) > 0)
    throw new IllegalArgumentError(`the range is empty: ${start.toString()} is after ${end.toString()}`);
  return [
    { seconds: start?.position ?? -Infinity, micros: start?.microsecond ?? 0, excess: 0 },
    { seconds: end?.position ?? Infinity, micros: end?.microsecond ?? 0, excess: Infinity },
  ];
}

/** Of rotated logs that all start around New Year, those of January and February follow the year that was given. */
function stepOverNewYear(cursors: readonly Cursor[], year: number): void {
  const months = cursors.flatMap(({ reader }) => reader.years.firstMonth ?? []);
  if (months.some((month) => month > 2 && month < 11) || months.every((month) => month <= 2)) return;
  for (const cursor of cursors.filter(({ reader }) => (reader.years.firstMonth ?? 12) <= 2)) {
    cursor.restartIn(year + 1);
    cursor.warnings.guessedYear(year + 1, `since another log starts at the end of ${year}`);
  }
}

/** Moves the first cursor back to its place in the order. That is mostly near, and the rest are sorted. */
function reorder(queue: Cursor[]): void {
  const cursor = queue[0]!;
  let index = 0;
  for (; index + 1 < queue.length; index++) {
    const next = queue[index + 1]!;
    if ((compareInstants(cursor, next) || cursor.index - next.index) < 0) break;
    queue[index] = next;
  }
  queue[index] = cursor;
}

/** Writes lines until the log whose turn it is needs its next block. */
function mergeBlocks(queue: Cursor[], out: TextWriter): void {
  while (queue[0]!.advance(out)) reorder(queue);
}

/** {@link mergeLogs}, where each chunk is valid only until the next is asked for. */
export async function* mergeInPlace(
  sources: Iterable<ByteSource>,
  options: MergeOptions = {},
): AsyncGenerator<Buffer, void> {
  const [range, out] = [toRange(options), new TextWriter()];
  const cursors = [...sources].map((source, index) => {
    const [name = `log ${index + 1}`, label] = [options.names?.[index], options.labels?.[index]];
    return new Cursor(source, { ...options, range, index, name, label });
  });

  /** Reads on to a log's next timestamp, passing on what is settled before each wait. Returns false at its end. */
  async function* readOn(cursor: Cursor): AsyncGenerator<Buffer, boolean> {
    do {
      throwIfAborted(options.signal);
      if (out.length > 0) yield out.take();
      if (await cursor.refill()) continue;
      if (cursor.isUntimed) {
        cursor.warnings.untimed(options.since ? 'its lines are left out' : 'its lines come first');
        await options.onUntimed?.(cursor.index);
      }
      return false;
    } while (!cursor.advance(out));
    return true;
  }

  try {
    const queue: Cursor[] = [];
    for (const cursor of cursors) if (yield* readOn(cursor)) queue.push(cursor);
    if (options.year !== undefined) stepOverNewYear(queue, options.year);
    queue.sort(compareInstants);
    while (queue.length > 0) {
      mergeBlocks(queue, out);
      if (yield* readOn(queue[0]!)) {
        reorder(queue);
        continue;
      }
      const [ended, next] = [queue.shift()!, queue[0]];
      const isGuessed = options.year === undefined && next?.reader.years.firstMonth !== undefined;
      if (isGuessed && next.seconds - ended.seconds > SUSPECT_GAP_SECONDS)
        next.warnings.guessedYear(
          yearAt(next.seconds),
          'long after the lines before it; give its year if that is wrong',
        );
    }
  } finally {
    await Promise.all(cursors.map((cursor) => cursor.close()));
  }
}

/**
 * Merges logs by the timestamps of their lines, in bounded memory. Each log keeps its order, equal times keep
 * the order of the logs, and a line without a timestamp stays with the one before it.
 *
 * @example
 * await pipeline(mergeLogs([createReadStream('web.log'), createReadStream('db.log')]), process.stdout);
 */
export async function* mergeLogs(
  sources: Iterable<ByteSource>,
  options: MergeOptions = {},
): AsyncGenerator<Buffer, void> {
  for await (const chunk of mergeInPlace(sources, options)) yield Buffer.from(chunk);
}
