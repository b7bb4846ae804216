import { MONTH_NAMES, WEEKDAY_NAMES } from '../names.js';
import { ABBREVIATIONS } from '../zones/abbreviations.js';

/**
 * A regular expression for the timestamps of logs. It is much stricter than the readers, since whatever it takes
 * by mistake is rewritten: there must be a date and a time, and a zone is a known one or a real offset.
 */
export function timestampSyntax(): string {
  const anyOf = (names: readonly string[]): string =>
    `(?:${names.map((name) => `${name.slice(0, 3)}(?:${name.slice(3)})?`).join('|')})`;
  const month = anyOf(MONTH_NAMES);
  const weekday = `${anyOf(WEEKDAY_NAMES)},? `;

  // A comma is a decimal point in `12:00:00,123 INFO`, but not in a row of CSV.
  const fraction = '(?:\\.\\d+|,(?:\\d{3}){1,3}(?=[^\\d,.\\r\\n]))?';
  const afterHour = `:\\d\\d(?::\\d\\d${fraction})?(?!:?\\d)`;
  // After an hour above 12, `am` is some other word.
  const twelveHour = `(?:0?[1-9]|1[0-2])${afterHour}[ \\u202f]?(?:[AP]M|[ap]m)\\b`;
  const clock = `(?:${twelveHour}|\\d\\d?${afterHour}(?: [AP]M\\b)?)`;
  const hours = '(?:\\+(?:0\\d|1[0-5])|-(?:0\\d|1[0-2]))';
  const offset = `${hours}(?::[0-5]\\d){1,2}|${hours}[0-5]\\d`;
  const word = `(?:UTC|GMT|${Object.keys(ABBREVIATIONS).join('|')})`;
  const named = `(?:UTC|GMT)[+-]\\d\\d?(?::?[0-5]\\d)?|${word}`;
  const zone = `(?:(?:Z| ?(?:${offset})(?: ${word})?|${hours}| (?:${named}))(?!\\w|:\\d))?`;

  const numeric = `\\d{4}(?:-\\d\\d-|/\\d\\d/)\\d\\d[T _]${clock}${zone}(?:\\[[A-Z][a-z]+/[A-Z][\\w/+-]+\\])?`;
  const basic = `\\d{8}T\\d{6}(?:\\.\\d+)?(?!\\d)${zone}`;
  const dayFirst = `\\d\\d?[ /-]${month}[ /-]\\d{4}[ :]${clock}${zone}`;
  // Without a year it takes seconds to tell syslog's stamp from the `May 5 10:00` of a sentence.
  const monthFirst = `${month} {1,2}\\d\\d?(?:,? \\d{4},? | (?=\\d\\d:\\d\\d:))${clock}`;
  const ctime = `${weekday}${month} {1,2}\\d\\d? ${clock}(?: [A-Z]{3,5}| ${hours}(?:\\d\\d)?)? \\d{4}(?!\\d)${zone}`;
  return `(?<!\\d)(?:${numeric}|${basic}|${dayFirst})|\\b(?:${ctime}|${weekday}${dayFirst}|(?:${weekday})?${monthFirst}${zone})`;
}
