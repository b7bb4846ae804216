import { checkText } from '../arguments.js';
import { loadLocale } from '../dayjs.js';
import { InvalidTimeError, quote } from '../errors.js';
import { classifyFormat, type FormatName } from '../format/notation.js';
import { CalendarDate } from '../values/calendar-date.js';
import { DateTime } from '../values/date-time.js';
import { type TimeValue, toDateTime } from '../values/kinds.js';
import type { TimeOfDay } from '../values/time-of-day.js';
import { applyReader, DATED_FORMS, parseAnyTime } from './any.js';
import { readEpoch, readWholeSeconds } from './epoch.js';
import { parseGnuTime } from './gnu/read.js';
import { type FormName, type Search, searchForms } from './grammar/compile.js';
import { compileLayout } from './layout.js';
import type { Reader, ReadingContext, ReadingOptions } from './parts.js';
import { readRelative } from './relative.js';
import { formReader } from './stamp.js';
import { patternPieces } from './strptime.js';
import { tokenPieces } from './tokens.js';

export interface ParseOptions extends ReadingOptions {
  /** A format as for `formatTime`. Without one, any of the well-known forms is read. */
  inputFormat?: string | undefined;
  /** The language of `dayjs:` tokens. Default: `en`. */
  locale?: string | undefined;
}

export interface Parser {
  parse: (text: string, context: ReadingContext) => TimeValue;
  search: () => Search;
}

/** A reader, and what to look for among other text: a syntax, or forms of the grammar. */
type Form = [read: Reader, search: string | readonly FormName[]];

/** Among other text, only a number of the size that our century's times have is taken for one. */
function countSyntax(digits: string): string {
  return `(?<![\\w.])\\d{${digits}}(?:\\.\\d+)?(?!\\w)`;
}

function namedForm(name: Exclude<FormatName, 'gnu'>): Form {
  const readDate = formReader(['yearFirst', 'yearAndMonth']);
  switch (name) {
    case 'iso':
    case 'text':
      return [formReader(['yearFirst', 'yearAndMonth', 'timeOfDay']), ['yearFirst']];
    case 'date':
      return [readDate, '\\b\\d{4}-\\d\\d-\\d\\d\\b'];
    case 'week':
      return [readDate, '\\b\\d{4}-W\\d\\d-\\d\\b'];
    case 'ordinal':
      return [readDate, '\\b\\d{4}-\\d{3}\\b'];
    case 'time':
      return [formReader(['timeOfDay']), '(?<![\\d:])\\d\\d:\\d\\d:\\d\\d(?:\\.\\d+)?(?!:?\\d)'];
    case 'ctime':
    case 'rfc2822':
    case 'http':
      return [
        formReader(['dateFirst', 'yearAfterClock', 'clockFirst', 'namedDate']),
        ['dateFirst', 'yearAfterClock'],
      ];
    case 'relative':
      return [readRelative, '\\b(?:\\d+|an?) (?:second|minute|hour|day|week|month|year)s? ago\\b'];
    case 'unix':
      return [
        (text, context) =>
          readWholeSeconds(text, 0, context) ?? readEpoch(text.replace(/^@/, ''), name, context),
        countSyntax('9,10'),
      ];
    case 'unix-ms':
      return [(text, context) => readEpoch(text, name, context), countSyntax('12,13')];
    case 'unix-us':
      return [(text, context) => readEpoch(text, name, context), countSyntax('15,16')];
    case 'unix-ns':
      return [(text, context) => readEpoch(text, name, context), countSyntax('18,19')];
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

function compileLayoutForm(
  notation: { pattern: string } | { tokens: string },
  locale: string | undefined,
): Form {
  const pieces =
    'pattern' in notation
      ? patternPieces(notation.pattern)
      : tokenPieces(notation.tokens, loadLocale(locale));
  const { read, search } = compileLayout(pieces);
  return [read, search];
}

export function compileParser({ inputFormat, locale }: ParseOptions): Parser {
  const searchAll = (): Search => searchForms(DATED_FORMS);
  if (inputFormat === undefined) return { parse: parseAnyTime, search: searchAll };
  const notation = classifyFormat(inputFormat);
  let form: Form;
  if (!('name' in notation)) form = compileLayoutForm(notation, locale);
  else if (notation.name === 'gnu') return { parse: parseGnuTime, search: searchAll };
  else form = namedForm(notation.name);
  const [read, search] = form;
  return {
    parse: (text, context) => {
      const value = applyReader(read, text, context);
      if (value) return value;
      throw new InvalidTimeError(`${quote(text)} does not match the format ${quote(inputFormat)}`);
    },
    search: () => (typeof search === 'string' ? { syntax: search, ignoresCase: true } : searchForms(search)),
  };
}

/**
 * {@link parseTime} for many texts: the format is read once. So that a list is never half read, a date such as
 * `13.06.2024` needs a format here.
 */
export function createParser(options: ParseOptions = {}): (text: string) => TimeValue {
  const { parse } = compileParser(options);
  return (text) => parse(text, options);
}

/**
 * Reads a time and keeps its kind: a date, a time of day, or a date-time with or without a zone. Text that is
 * ambiguous, or names a time that does not exist, is an `InvalidTimeError`.
 *
 * @example
 * parseTime('Sun, 10 Mar 2024 12:00:00 -0400'); // 2024-03-10T12:00:00-04:00
 * parseTime('03/04/2024', { inputFormat: '%d/%m/%Y' }); // 2024-04-03
 */
export function parseTime(text: string, options: ParseOptions = {}): TimeValue {
  checkText('the text of a time', text);
  return compileParser(options).parse(text, { ...options, isSingle: true });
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
