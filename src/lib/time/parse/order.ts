import { InvalidTimeError } from '../errors.js';
import type { Groups } from './grammar/compile.js';
import type { ReadingContext } from './parts.js';

/** A date such as `03/04/2024` was met where nothing tells its day from its month. */
export class UnknownOrderError extends InvalidTimeError {}

const YEAR_LAST = /^(\d\d?)([-./])(\d\d?)\2\d{4}(?!\d)/;

/** Notes the order in a log's timestamp that only one fits, such as `13.06.2024 10:00`. */
export function learnOrder(stamp: string, { dayFirst }: ReadingContext): void {
  const [, first, mark, other] = YEAR_LAST.exec(stamp) ?? [];
  if (mark && !dayFirst?.has(mark) && Number(first) > 12 !== Number(other) > 12)
    dayFirst?.set(mark, Number(first) > 12);
}

/** The input format of a text such as `3/4/2024 8:11 PM`, with `%<` and `%>` for its first two numbers. */
function patternOf(text: string, { year, weekday }: Groups): string {
  return text
    .replace(/\d\d?(\D)\d\d?(\D)\d+/, `%<$1%>$2%${year ? 'Y' : 'y'}`)
    .replace(/^[a-z]+/i, weekday ? '%a' : '$&')
    .replace(
      /\d\d?([:.])\d\d?(?:\1(\d\d?)(?:([.,:])\d+)?)?/,
      (_, mark: string, second?: string, point?: string) =>
        `%H${mark}%M${second ? `${mark}%S` : ''}${point ? `${point}%f` : ''}`,
    )
    .replace(/(?:%H(.*?)|\d\d?(\s*))([ap])\.?m\b\.?/i, '%I$1$2%p')
    .replace(/(?<=%[MSfp]\s*)(?:Z\b|[+-]\d[\d:]*)/, '%z')
    .replace(/(?<=%[MSfpz]\s+)[a-z][\w/+:-]*/i, '%Z');
}

/**
 * The month and day of a date such as `03/04/2024`. Where only one order fits, a date by itself is read. One of
 * many is not, since its neighbours would be refused and the list half read.
 */
export function orderDayAndMonth(
  text: string,
  groups: Groups,
  { isSingle, dayFirst }: ReadingContext,
): [month: number, day: number] {
  const [first, other] = [Number(groups.first), Number(groups.other)];
  const known = dayFirst?.get(YEAR_LAST.exec(text)?.[2] ?? '');
  if (known !== undefined) return known ? [other, first] : [first, other];
  // A short year might also come first.
  const isClear = groups.year !== undefined && (first > 12 || other > 12 || first === other);
  if (isClear && (isSingle || dayFirst || Math.min(first, other) > 12))
    return first > 12 ? [other, first] : [first, other];

  const pattern = patternOf(text, groups);
  const formats = [
    other <= 12 && pattern.replace('%<', '%d').replace('%>', '%m'),
    first <= 12 && pattern.replace('%<', '%m').replace('%>', '%d'),
    !groups.year &&
      other <= 12 &&
      first > 12 &&
      pattern.replace('%y', '%d').replace('%<', '%y').replace('%>', '%m'),
  ].filter(Boolean);
  const message = isClear
    ? 'in a list, the order of day and month must be given'
    : `the order of ${groups.year || first <= 12 ? 'day and month' : 'day and year'} is ambiguous`;
  const advice = formats.length > 0 ? `, or give the input format: '${formats.join("' or '")}'` : '';
  throw new UnknownOrderError(message, { hint: `write the year first${advice}` });
}
