/* From CSV text to rows of cells. */
import { finished } from 'node:stream/promises';
import { parse as createParser } from 'csv-parse';
import { parse } from 'csv-parse/sync';
import { BadFormatError, LimitError } from '../../errors/index.js';
import { encodeName, LINE_LIMIT } from '../../io/index.js';
import { type CsvLayout, decodeRow, parserOptions, SAMPLE_LENGTH } from './csv-layout.js';

function explain(cause: unknown, subject: string): unknown {
  const { code, records } = cause as { code?: string; records: number };
  const place = `${subject}, row ${records + 1}`;
  if (code === 'CSV_MAX_RECORD_SIZE') return new LimitError(LINE_LIMIT, place);
  return code === 'CSV_QUOTE_NOT_CLOSED'
    ? new BadFormatError(`${place}: a quote is not closed`, { cause })
    : cause;
}

export function parseRows(text: string, layout: CsvLayout, subject: string): string[][] {
  try {
    return parse(encodeName(text.slice(layout.start)), parserOptions(layout)).map(decodeRow);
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
  findLayout: (start: string) => CsvLayout,
  subject: string,
): AsyncGenerator<string[][], void> {
  const rows: string[][] = [];
  let parser: ReturnType<typeof createParser> | undefined;
  try {
    for await (const piece of gatherStart(pieces)) {
      const layout = parser ? undefined : findLayout(piece);
      const bytes = encodeName(piece.slice(layout?.start));
      parser ??= createParser(parserOptions(layout!))
        .on('data', (row: string[]) => rows.push(decodeRow(row)))
        .on('error', () => {});
      await new Promise<void>((resolve, reject) =>
        parser!.write(bytes, (error) => (error ? reject(error) : resolve())),
      );
      // The parser holds the last row back, and a small file should come as one batch.
      if (!layout) yield rows.splice(0);
    }
    await finished(parser!.end());
  } catch (error) {
    throw explain(error, subject);
  }
  yield rows;
}
