import { SundryError } from '../../errors/index.js';
import { atLine, InvalidTimeError, quote } from '../errors.js';
import { numberOfName, WEEKDAY_NAMES } from '../names.js';
import type { CalendarDate } from '../values/calendar-date.js';
import { dateOf, type TimeValue } from '../values/kinds.js';
import { warn } from '../warn.js';
import { applyReader, readDated } from './any.js';
import { compileParser, type ParseOptions } from './parse.js';
import type { ReadingContext } from './parts.js';
import { tidy } from './tidy.js';

/** The number in `3bd`, `-1 business day` or `10 working days`. Any other duration gives nothing. */
export function readBusinessDays(text: string): number | undefined {
  const count = /^([+-]?\d+(?:\.\d+)?) ?(?:bd|(?:business|working)[ -]days?)$/i.exec(text.trim())?.[1];
  return count === undefined ? undefined : Number(count);
}

/** Reads `sat,sun`, `Friday-Saturday` or `none` as weekdays, where Monday is 1. */
export function parseWeekend(text: string): number[] {
  if (/^\s*(none)?\s*$/i.test(text)) return [];
  return text
    .trim()
    .split(/\s*,\s*|\s+/)
    .flatMap((item) => {
      const [first = 0, last = first, ...more] = item
        .split('-')
        .map((name) => numberOfName(WEEKDAY_NAMES, name));
      if (!first || !last || more.length > 0)
        throw new InvalidTimeError(`${quote(item)} is not a weekday`, {
          hint: 'write the days as sat,sun or none',
        });
      return Array.from(
        { length: ((last - first + 7) % 7) + 1 },
        (_, index) => ((first + index - 1) % 7) + 1,
      );
    });
}

const SECOND_DATE = /^(?:\W|to\b)*(?:\d+[-./]\d+[-./]\d|\d{8}|(?:\d\d?\W[a-z]+|[a-z]+ \d\d?,?)\W\d{4})/i;

/** The most words of a date, as in `Wednesday, the 25th of December 2024 at 00:00`. */
const DATE_WORDS = 8;

/** The longest start of a line, up to the end of a word or a column, that is a date. The rest is the day's name. */
function readHoliday(line: string, read: (text: string) => TimeValue | undefined): CalendarDate {
  const ends = [...line.matchAll(/(?<![\s,;|])(?:[\s,;|]|:\s|$)/g)]
    .slice(0, DATE_WORDS)
    .map(({ index }) => index);
  let refusal: SundryError | undefined;
  for (const end of ends.reverse()) {
    try {
      const value = read(line.slice(0, end));
      if (!value) continue;
      // Taking the first of two dates would drop a day off in silence.
      if (!SECOND_DATE.test(line.slice(end))) return dateOf(value);
      refusal = new InvalidTimeError(`${quote(line)} has more than one date`, {
        hint: 'put each day on a line of its own',
      });
      break;
    } catch (error) {
      if (!(error instanceof SundryError)) throw error;
      refusal ??= error;
      // Part of a date that does not exist must not pass for one that does.
      if (/ (has only|is a|must be) /.test(error.message)) break;
    }
  }
  throw (
    refusal ??
    new InvalidTimeError(`${quote(line)} does not start with a date`, {
      hint: 'write one a line, as 2024-12-25',
    })
  );
}

/**
 * Reads a list of dates, one a line. A name may follow each, `#` starts a comment, and lines at the top that
 * have no digit are headings. Dates in `inputFormat` are read besides those in the usual forms.
 *
 * @example
 * parseHolidays('2024-12-25 Christmas\n2024-12-26'); // [2024-12-25, 2024-12-26]
 */
export function parseHolidays(text: string, options: ParseOptions = {}): CalendarDate[] {
  const context: ReadingContext = {
    ...options,
    yearOf: () => {
      throw new InvalidTimeError('a holiday needs its year');
    },
  };
  const { parse } = compileParser(options);
  const read = (candidate: string): TimeValue | undefined => {
    try {
      if (options.inputFormat !== undefined) return parse(candidate, context);
    } catch (error) {
      if (!(error instanceof InvalidTimeError)) throw error;
    }
    // A month and a year are not a day.
    return /\d\D+\d+\D+\d|\d{8}|[a-z]/i.test(candidate) && !/^[a-z]+\W+\d{4}$/i.test(candidate)
      ? applyReader(readDated, candidate, context)
      : undefined;
  };
  const dates: CalendarDate[] = [];
  text.split(/\r*\n|\r/).forEach((typed, index) => {
    const line = tidy(typed.replace(/#.*/s, ''));
    if (dates.length === 0 ? !/\d/.test(line) : /^[\s,;"]*$/.test(line)) return;
    try {
      dates.push(readHoliday(line, read));
    } catch (error) {
      throw atLine(error as SundryError, index + 1);
    }
  });
  if (dates.length === 0 && /^\s*[^\s#]/m.test(text)) throw new InvalidTimeError('the list has no dates');
  if (text.trim() === '') warn('the list of holidays is empty', options);
  return dates;
}
