/* From CSV text to rows of cells. */
import { finished } from 'node:stream/promises';
import { parse as createParser, type Options } from 'csv-parse';
import { parse } from 'csv-parse/sync';
import { BadFormatError, IllegalArgumentError, LimitError } from '../../errors/index.js';
import { decodeName, encodeName, LINE_LIMIT } from '../../io/index.js';

const SEPARATORS = [',', ';', '\t'];
/** Spreadsheets take such a first line to name the separator. */
const DECLARATION = /^sep=([^"\r\n])(?:\r\n?|\n)/i;
/** How much of the start is searched for the first row. */
const SAMPLE_LENGTH = 2 ** 16;

export function checkSeparator(separator: string): string {
  if (/^[^"\r\n]+$/.test(separator)) return separator;
  throw new IllegalArgumentError('the separator cannot be empty, or hold a quote or a line break');
}

/** The one that the first row has most often outside quotes, and a comma if that does not settle it. */
function findSeparator(text: string): string {
  const row = /[^\r\n]+/.exec(text.slice(0, SAMPLE_LENGTH).replace(/"[^"]*"/g, '_'))?.[0] ?? '';
  const counts = SEPARATORS.map((separator) => row.split(separator).length);
  return SEPARATORS[counts.indexOf(Math.max(...counts))]!;
}

/** The parser works on bytes, and as Latin-1 it hands back those that are not UTF-8 unchanged. */
function prepare(start: string, separator: string): { bytes: Buffer; options: Options } {
  const text = start.replace(/^\ufeff/, '');
  const [declaration = '', declared] = DECLARATION.exec(text) ?? [];
  const options: Options = {
    encoding: 'latin1',
    delimiter: encodeName(separator ? checkSeparator(separator) : (declared ?? findSeparator(text))),
    record_delimiter: ['\r\r\n', '\r\n', '\n', '\r'],
    skip_empty_lines: true,
    relax_column_count: true,
    relax_quotes: true,
    max_record_size: LINE_LIMIT.max,
  };
  return { bytes: encodeName(text.slice(declaration.length)), options };
}

function decodeRow(cells: string[]): string[] {
  return cells.map((cell) => (/[\x80-\xff]/.test(cell) ? decodeName(Buffer.from(cell, 'latin1')) : cell));
}

function explain(cause: unknown, subject: string): unknown {
  const { code, records } = cause as { code?: string; records: number };
  const place = `${subject}, row ${records + 1}`;
  if (code === 'CSV_MAX_RECORD_SIZE') return new LimitError(LINE_LIMIT, place);
  return code === 'CSV_QUOTE_NOT_CLOSED'
    ? new BadFormatError(`${place}: a quote is not closed`, { cause })
    : cause;
}

/** @param separator `""` to find it. */
export function parseRows(text: string, separator: string, subject: string): string[][] {
  const { bytes, options } = prepare(text, separator);
  try {
    return parse(bytes, options).map(decodeRow);
  } catch (error) {
    throw explain(error, subject);
  }
}

async function* gatherStart(pieces: AsyncIterable<string>): AsyncGenerator<string, void> {
  let start: string | undefined = '';
  for await (const piece of pieces) {
    if (start === undefined) yield piece;
    else if ((start += piece).length >= SAMPLE_LENGTH) {
      yield start;
      start = undefined;
    }
  }
  if (start !== undefined) yield start;
}

/** The same for a text of any size, in batches. */
export async function* streamRows(
  pieces: AsyncIterable<string>,
  separator: string,
  subject: string,
): AsyncGenerator<string[][], void> {
  const rows: string[][] = [];
  let parser: ReturnType<typeof createParser> | undefined;
  try {
    for await (const piece of gatherStart(pieces)) {
      const { bytes, options } = parser
        ? { bytes: encodeName(piece), options: {} }
        : prepare(piece, separator);
      parser ??= createParser(options)
        .on('data', (row: string[]) => rows.push(decodeRow(row)))
        .on('error', () => {});
      await new Promise<void>((resolve, reject) =>
        parser!.write(bytes, (error) => (error ? reject(error) : resolve())),
      );
      yield rows.splice(0);
    }
    await finished(parser!.end());
  } catch (error) {
    throw explain(error, subject);
  }
  yield rows;
}
