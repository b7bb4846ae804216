import { InvalidTimeError } from '../errors.js';
import { CalendarDate } from '../values/calendar-date.js';
import { readClockAndZone } from './clock.js';
import type { TimeParts } from './parts.js';

type DateForm = readonly [RegExp, (year: number, second: number, third: number) => CalendarDate];

const byMonth: DateForm[1] = (year, month, day) => CalendarDate.of(year, month, day);

const DATE_FORMS: readonly DateForm[] = [
  [/^([+-]\d{6}|[+-]?\d{4})-(\d\d?)(?:-(\d\d?)(?!\d)|$)/, byMonth],
  [/^(\d{4})[/.](\d\d?)[/.](\d\d?)(?!\d)/, byMonth],
  [/^(\d{4})(\d\d)(\d\d)(?=\D|$|\d{6}(?:Z|[+-]\d{4})?$)/, byMonth],
  [
    /^([+-]?\d{4})-?W(\d\d)(?:-?(\d))?(?!\d)/i,
    (year, week, day) => CalendarDate.fromWeekDate(year, week, day),
  ],
  [/^([+-]?\d{4})-?(\d{3})(?!\d)/, (year, day) => CalendarDate.fromDayOfYear(year, day)],
];

/** Reads the forms that start with the year: ISO 8601's, and the same with slashes, dots or unpadded fields. */
export function readNumeric(text: string): TimeParts | undefined {
  for (const [syntax, build] of DATE_FORMS) {
    const match = syntax.exec(text);
    if (!match) continue;
    const rest = text.slice(match[0].length);
    const separator = /^(?:[T_]|,?\s+(?:at\s+)?)(?=\w)/i.exec(rest)?.[0] ?? '';
    const parts = readClockAndZone(rest.slice(separator.length), {});
    if (!parts || (/^[T_]/i.test(separator) && !parts.clock)) return undefined;
    // With nothing between, the `-12` of `2024-03-10-12` would pass for an offset.
    if (/^-\d+$/.test(rest)) return undefined;
    parts.date = build(Number(match[1]) + 0, Number(match[2]), Number(match[3] ?? 1));
    return parts;
  }
  return undefined;
}

/** Reads a time of day that stands alone. A bare number is not one. */
export function readTimeOfDay(text: string): TimeParts | undefined {
  if (!/^(T\d|\d\d?:|\d\d?\s*[ap]\.?m|noon|midnight)/i.test(text)) return undefined;
  const parts = readClockAndZone(text.replace(/^T/i, ''), {});
  return parts?.clock && parts;
}

/** Refuses a date such as 03/04/2024 even where only one order fits, so that a file is never half read. */
export function refuseAmbiguousOrder(text: string): void {
  const [, mark, year] = /^\d\d?([/.-])\d\d?\1(\d{4}|\d\d)(?!\d)/.exec(text) ?? [];
  if (!mark || !year) return;
  const end = `${mark}%${year.length === 4 ? 'Y' : 'y'}`;
  throw new InvalidTimeError('the order of day and month is ambiguous', {
    hint: `write the year first, or give the input format: '%d${mark}%m${end}' or '%m${mark}%d${end}'`,
  });
}
