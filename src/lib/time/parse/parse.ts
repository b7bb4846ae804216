import { checkText } from '../arguments.js';
import { loadLocale } from '../dayjs.js';
import { InvalidTimeError, quote } from '../errors.js';
import { classifyFormat, type FormatName } from '../format/notation.js';
import { CalendarDate } from '../values/calendar-date.js';
import { DateTime } from '../values/date-time.js';
import { type TimeValue, toDateTime } from '../values/kinds.js';
import type { TimeOfDay } from '../values/time-of-day.js';
import { applyReader, parseAnyTime, type Reader } from './any.js';
import { readEpoch, readWholeSeconds } from './epoch.js';
import { compileLayout } from './layout.js';
import { readNumeric, readTimeOfDay } from './numeric.js';
import { assemble, type ReadingContext, type ReadingOptions, type TimeParts } from './parts.js';
import { readRelative } from './relative.js';
import { timestampSyntax } from './search.js';
import { patternPieces } from './strptime.js';
import { tokenPieces } from './tokens.js';
import { readWords } from './words.js';

export interface ParseOptions extends ReadingOptions {
  /** A format as for `formatTime`. Without one, any of the well-known forms is read. */
  inputFormat?: string | undefined;
  /** The language of `dayjs:` tokens. Default: `en`. */
  locale?: string | undefined;
}

export interface Parser {
  parse: (text: string) => TimeValue;
  /** A new expression that finds the format among other text. */
  search: () => RegExp;
}

/** A reader, and its syntax where that is not the usual one of timestamps. */
type Form = [read: Reader, search?: string];

function fromParts(read: (text: string, context: ReadingContext) => TimeParts | undefined): Reader {
  return (text, context) => {
    const parts = read(text, context);
    return parts && assemble(parts, context);
  };
}

/** Among other text, only a number of the size that our century's times have is taken for one. */
function countSyntax(digits: string): string {
  return `(?<![\\w.])\\d{${digits}}(?:\\.\\d+)?(?!\\w)`;
}

function namedForm(name: FormatName): Form {
  switch (name) {
    case 'iso':
    case 'text':
      return [fromParts((text) => readNumeric(text) ?? readTimeOfDay(text))];
    case 'date':
      return [fromParts(readNumeric), '\\b\\d{4}-\\d\\d-\\d\\d\\b'];
    case 'week':
      return [fromParts(readNumeric), '\\b\\d{4}-W\\d\\d-\\d\\b'];
    case 'ordinal':
      return [fromParts(readNumeric), '\\b\\d{4}-\\d{3}\\b'];
    case 'time':
      return [fromParts(readTimeOfDay), '(?<![\\d:])\\d\\d:\\d\\d:\\d\\d(?:\\.\\d+)?(?!:?\\d)'];
    case 'ctime':
    case 'rfc2822':
    case 'http':
      return [fromParts(readWords)];
    case 'relative':
      return [readRelative, '\\b(?:\\d+|an?) (?:second|minute|hour|day|week|month|year)s? ago\\b'];
    case 'unix':
      return [
        (text, context) =>
          readWholeSeconds(text, 0, context) ?? readEpoch(text.replace(/^@/, ''), 1_000_000n, context),
        countSyntax('9,10'),
      ];
    case 'unix-ms':
      return [(text, context) => readEpoch(text, 1000n, context), countSyntax('12,13')];
    case 'unix-us':
      return [(text, context) => readEpoch(text, 1n, context), countSyntax('15,16')];
    case 'filetime':
      return [
        (text, { fromZone }) =>
          /^-?\d+$/.test(text) ? DateTime.fromFiletime(BigInt(text), fromZone) : undefined,
        '\\b\\d{18}\\b',
      ];
    case 'julian':
      return [
        (text) => (/^-?\d+$/.test(text) ? CalendarDate.fromJulianDay(Number(text)) : undefined),
        '\\b2\\d{6}\\b',
      ];
  }
}

export function compileParser(options: ParseOptions & ReadingContext): Parser {
  const { inputFormat } = options;
  if (inputFormat === undefined)
    return { parse: (text) => parseAnyTime(text, options), search: () => new RegExp(timestampSyntax(), 'g') };

  const notation = classifyFormat(inputFormat);
  let form: Form;
  if ('name' in notation) {
    form = namedForm(notation.name);
  } else {
    const pieces =
      'pattern' in notation
        ? patternPieces(notation.pattern)
        : tokenPieces(notation.tokens, loadLocale(options.locale));
    const { read, search } = compileLayout(pieces);
    form = [read, search];
  }
  const [read, search] = form;
  return {
    parse: (text) => {
      const value = applyReader(read, text, options);
      if (value) return value;
      throw new InvalidTimeError(`${quote(text)} does not match the format ${quote(inputFormat)}`);
    },
    search: () => (search ? new RegExp(search, 'gi') : new RegExp(timestampSyntax(), 'g')),
  };
}

/** {@link parseTime} for many texts: the format is read once. */
export function createParser(options: ParseOptions = {}): (text: string) => TimeValue {
  return compileParser(options).parse;
}

/**
 * Reads a time and keeps its kind: a date, a time of day, or a date-time with or without a zone. Text that is
 * ambiguous, or names a time that does not exist, is an `InvalidTimeError`.
 *
 * @example
 * parseTime('Sun, 10 Mar 2024 12:00:00 -0400'); // 2024-03-10T12:00:00-04:00
 * parseTime('03/04/2024', { inputFormat: '%d/%m/%Y' }); // 2024-04-03
 */
export function parseTime(text: string, options?: ParseOptions): TimeValue {
  checkText('the text of a time', text);
  return createParser(options)(text);
}

function parseKind(kind: TimeValue['kind'], noun: string, text: string, options?: ParseOptions): TimeValue {
  const value = parseTime(text, options);
  if (value.kind === kind) return value;
  if (kind === 'datetime' && value.kind === 'date') return toDateTime(value);
  throw new InvalidTimeError(`${quote(text)} is not ${noun}`);
}

/** {@link parseTime} for text that must be a date and no more. */
export function parseDate(text: string, options?: ParseOptions): CalendarDate {
  return parseKind('date', 'a date alone', text, options) as CalendarDate;
}

/** {@link parseTime} for text that must be a time of day and no more. */
export function parseTimeOfDay(text: string, options?: ParseOptions): TimeOfDay {
  return parseKind('time', 'a time of day alone', text, options) as TimeOfDay;
}

/** {@link parseTime} for text that must have a date. Without a time, it is midnight. */
export function parseDateTime(text: string, options?: ParseOptions): DateTime {
  return parseKind('datetime', 'a date and time', text, options) as DateTime;
}

/** Reads by a strftime pattern. What the pattern lacks is midnight, the first day, and the current year or date. */
export function strptime(text: string, pattern: string, options?: ReadingOptions): DateTime {
  return toDateTime(parseTime(text, { ...options, inputFormat: `+${pattern}` }), options);
}
