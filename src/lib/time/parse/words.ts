import { MONTH_NAMES, numberOfName, WEEKDAY_NAMES } from '../names.js';
import { CalendarDate } from '../values/calendar-date.js';
import { readClock, readZone } from './clock.js';
import { guessYear, type ReadingContext, type TimeParts, widenYear } from './parts.js';

const SEPARATORS = /^(?:[\s,./]|-(?=\w)|:(?=\d\d:))+/;
const STARTS_CLOCK = /^(?:\d\d?(?::|\s*[ap]\.?m\b)|noon|midnight)/i;

/** Tells the day from the year. Two short numbers are the day and then the year, as in RFC 850. */
function buildDate(month: number, numbers: string[], options: ReadingContext): CalendarDate | undefined {
  const long = numbers.filter((digits) => digits.length > 2);
  const [day, shortYear] = numbers.filter((digits) => digits.length <= 2);
  if (
    numbers.length === 0 ||
    numbers.length > 2 ||
    long.length > 1 ||
    long[0]?.length === 3 ||
    shortYear?.length === 1
  )
    return undefined;
  const year = long[0]
    ? Number(long[0])
    : shortYear
      ? widenYear(Number(shortYear))
      : guessYear(month, Number(day), options);
  return CalendarDate.of(year, month, Number(day ?? 1));
}

/**
 * Reads the forms with an English month name, whose parts come in many orders: RFC 2822, HTTP, Apache and syslog
 * dates, `ctime`, the output of `date`, and `March 10th, 2024 at 3pm`.
 */
export function readWords(text: string, options: ReadingContext): TimeParts | undefined {
  const parts: TimeParts = {};
  const numbers: string[] = [];
  let month = 0;
  for (let rest = text.replace(/^\[(.*)\]$/, '$1'); rest !== ''; rest = rest.replace(SEPARATORS, '')) {
    if (STARTS_CLOCK.test(rest)) {
      const found = parts.clock ? undefined : readClock(rest);
      if (!found) return undefined;
      parts.clock = found[0];
      rest = readZone(found[1], parts);
      continue;
    }
    const [token, digits, word = ''] = /^(?:(\d+)(?:st|nd|rd|th)?|([a-z]+))/i.exec(rest) ?? [];
    if (token === undefined) return undefined;
    rest = rest.slice(token.length);
    if (digits) {
      numbers.push(digits);
      // Git and OpenSSL put the zone after the year.
      if (month && digits.length === 4 && rest.startsWith(' ')) rest = readZone(rest, parts);
    } else if (!month && (month = numberOfName(MONTH_NAMES, word))) {
      continue;
    } else if (
      !/^(at|of|on|the)$/i.test(word) &&
      (parts.weekday || !(parts.weekday = numberOfName(WEEKDAY_NAMES, word)))
    ) {
      return undefined;
    }
  }
  parts.date = month ? buildDate(month, numbers, options) : undefined;
  return parts.date && parts;
}
