/* What the start of a CSV text shows of how it was saved: its separator, and the row that names the columns. */
import { parse } from 'csv-parse/sync';
import { IllegalArgumentError } from '../../errors/index.js';
import { decodeName, encodeName, LINE_LIMIT } from '../../io/index.js';
import type { Options } from 'csv-parse';

const SEPARATORS = [',', ';', '\t'];
/** Spreadsheets take such a first line to name the separator. */
const DECLARATION = /^\ufeff?(?:sep=([^"\r\n])(?:\r\n?|\n))?/i;
/** How much of the start is looked at. */
export const SAMPLE_LENGTH = 2 ** 16;
/** How far down a header is looked for. */
const SAMPLE_ROWS = 50;

export interface CsvLayout {
  /** The length of a byte-order mark and a `sep=` line. */
  start: number;
  separator: string;
  /** Whether a space after a separator is a part of it. */
  spaced: boolean;
  /** The index of the header among the rows, if it was recognised. */
  headerRow: number | undefined;
}

/** What the reader knows of the rows that it wants. */
export interface Expectation {
  hasHeader: boolean;
  /** Recognises the header by its names. Without this it is the first row. */
  isHeader?: ((cells: string[]) => boolean) | undefined;
}

export function checkSeparator(separator: string): string {
  if (/^[^"\r\n]+$/.test(separator)) return separator;
  throw new IllegalArgumentError('the separator cannot be empty, or hold a quote or a line break');
}

/** The parser works on bytes, and as Latin-1 it hands back those that are not UTF-8 unchanged. */
export function parserOptions({ separator, spaced }: Pick<CsvLayout, 'separator' | 'spaced'>): Options {
  return {
    encoding: 'latin1',
    delimiter: [...(spaced ? [`${separator} `] : []), separator].map((text) => encodeName(text)),
    record_delimiter: ['\r\r\n', '\r\n', '\n', '\r'],
    skip_empty_lines: true,
    relax_column_count: true,
    relax_quotes: true,
    max_record_size: LINE_LIMIT.max,
  };
}

export function decodeRow(cells: string[]): string[] {
  return cells.map((cell) => (/[\x80-\xff]/.test(cell) ? decodeName(Buffer.from(cell, 'latin1')) : cell));
}

/** The first rows, as far as they can be read. */
function sampleRows(sample: string, separator: string, spaced: boolean): string[][] {
  const rows: string[][] = [];
  const keep = (cells: string[]): string[] => (rows.push(decodeRow(cells)), cells);
  try {
    parse(encodeName(sample), { ...parserOptions({ separator, spaced }), to: SAMPLE_ROWS, on_record: keep });
  } catch {
    // The sample may end inside quotes, and a real mistake is met again when all is read.
  }
  return rows;
}

const isFilled = (cells: string[]): boolean => cells.some((cell) => cell.trim() !== '');

function hasSpaces(cells: string[] | undefined): boolean {
  const named = cells?.slice(1).filter((cell) => cell !== '') ?? [];
  return named.length > 0 && named.every((cell) => cell.startsWith(' '));
}

/** The separators, from the one that the first row has most often outside quotes. A comma wins a tie. */
function rankSeparators(sample: string): string[] {
  const row = /[^\r\n]+/.exec(sample.replace(/"[^"]*"/g, '_'))?.[0] ?? '';
  return SEPARATORS.toSorted((a, b) => row.split(b).length - row.split(a).length);
}

/** @param given The separator, or `""` to find it. */
export function findLayout(text: string, given: string, { hasHeader, isHeader }: Expectation): CsvLayout {
  const [{ length: start }, declared] = DECLARATION.exec(text)! as unknown as [string, string | undefined];
  const sample = text.slice(start, start + SAMPLE_LENGTH);
  const candidates = given ? [checkSeparator(given)] : declared ? [declared] : rankSeparators(sample);
  /** A quoted space is content, so only those outside quotes count. */
  const unquotedRows = (separator: string): string[][] =>
    separator.includes(' ') ? [] : sampleRows(sample.replace(/"[^"]*"/g, '_'), separator, false);

  let best: { separator: string; headerRow: number } | undefined;
  for (const separator of isHeader ? candidates : []) {
    const headerRow = sampleRows(sample, separator, true).findIndex(isHeader!);
    if (headerRow !== -1 && headerRow < (best?.headerRow ?? Infinity)) best = { separator, headerRow };
    if (headerRow === 0) break;
  }
  const { separator, headerRow } = best ?? { separator: candidates[0]!, headerRow: undefined };
  const rows = sample.includes(`${separator} `) ? unquotedRows(separator) : [];
  // With no header to go by, spaces are taken for layout only if every row has them.
  const spaced = hasHeader
    ? hasSpaces(headerRow === undefined ? rows.find(isFilled) : rows[headerRow])
    : rows.length > 1 && rows.every(hasSpaces);
  return { start, separator, spaced, headerRow };
}
