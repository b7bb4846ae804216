import { either, type Setting, WORD_END } from './words.js';

export const HOUR = '(?:[01]\\d|2[0-3])';

/** In text a comma is a decimal point in `12:00:00,123 INFO`, but not in a row of CSV. */
function fraction(setting: Setting): string {
  const startsCell = '(?:^|,)"?[\\d/.-]{8,10}[T ][\\d:]{7,8},';
  const afterComma = either(
    '(?=\\d+(?:Z|[+-]\\d\\d:?\\d\\d))',
    '(?=(?:\\d{3}|\\d{6,7}|\\d{9})(?:[^\\d,.\\r\\n]|[,.] ))',
    `(?<!${startsCell})(?=\\d{3,9}(?!\\d|[,.]\\S))`,
  );
  return `(?:(?:\\.|,${setting.guard(afterComma)}|:(?=\\d{3}(?:\\d{3})?(?!\\d)))(?<fraction>\\d+)|(?!\\.\\d))`;
}

function half(setting: Setting): string {
  const end = setting.pick('\\b\\.?', either(WORD_END, '(?=-\\d\\d:?\\d\\d)', '(?<! [ap]m)(?=-\\d\\d\\b)'));
  // After an hour above 12, `am` is some other word.
  const isHalf = setting.guard('(?!a(?<=(?:^|[^\\d:]|\\d{4}:)(?:1[3-9]|2\\d):[\\d:.,]+ ?a))');
  return `${setting.pick('\\s*', ' ?')}${isHalf}(?<half>[AaPp])(?:\\.[Mm]\\b\\.?|\\. [Mm]\\.|[Mm](?:${end}|(?=Z\\b|GMT|UTC)))`;
}

function colonClock(setting: Setting): string {
  const seconds = `:(?<second>\\d\\d?)${fraction(setting)}`;
  // ISO 8601 allows a fraction of a minute, but people who write 10:30.15 may mean seconds.
  return `(?<hour>\\d\\d?):(?<minute>\\d\\d?)(?:${seconds}|${setting.guard('(?<=\\d\\d)')}(?!\\.\\d))(?!:?\\d)`;
}

/** Oracle's and Db2's `08.11.02.123456 PM`. What stands around it must tell it from a version or an address. */
function dottedClock(): string {
  const isClock = either(
    '(?=[\\d.]+ ?[AP]M\\b|[\\d.]{7,8}\\.\\d{4})',
    '(?<=\\d[T_-]|\\bat |-[A-Z]{3}-\\d+ )',
  );
  const fields = `(?<hour>${HOUR}|\\d)\\.(?<minute>[0-5]\\d)\\.(?<second>[0-5]\\d)(?:\\.(?<fraction>\\d+))?`;
  return `(?=\\d\\d?\\.)${isClock}${fields}(?!\\.?\\d)`;
}

/** A time of day that cannot be taken for a number: it has a colon, `am` or `pm`, or is a word. */
export function clock(setting: Setting): string {
  const hourAlone = `(?<hour>${setting.pick('\\d\\d?', '0?[1-9]|1[0-2]')})(?=${half(setting).replace('?<half>', '?:')})`;
  return either(
    `${either(colonClock(setting), dottedClock(), hourAlone)}(?:${half(setting)})?`,
    `(?<named>${setting.anyCase('noon|midnight')})\\b`,
  );
}

/** ISO 8601's `123005`, `1230` and `12`, which are a time only because of what comes before. */
export function digitClock(setting: Setting): string {
  const [hour, sixty] = [setting.pick('\\d\\d', HOUR), setting.pick('\\d\\d', '(?:[0-5]\\d|60)')];
  const seconds = `(?<second>${sixty})(?:[.,](?<fraction>\\d+))?`;
  const hourAlone = setting.pick('(?<hour>\\d\\d?)', `(?<=[Tt])(?<hour>${HOUR})`);
  // `T12-30-05` and `_12_30_05` in the name of a file are not an hour and the rest.
  const end = setting.pick('(?![\\d:])', '(?![\\da-y]|[:.]\\d|[-_]\\d\\d[-_]\\d|_\\d\\d(?!\\d))');
  return `${either(`(?<hour>${hour})(?<minute>${sixty})(?:${seconds})?`, hourAlone)}${end}`;
}
