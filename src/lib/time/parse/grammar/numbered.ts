import { clock, digitClock, HOUR } from './clock.js';
import { either, notAfter, type Setting } from './words.js';
import { zone } from './zone.js';

/* The forms whose month is a number. */

const MONTH = '(?:0[1-9]|1[0-2])';
const DAY = '(?:0[1-9]|[12]\\d|3[01])';
export const LIKELY_YEAR = '(?:19|2[01])\\d\\d';

export const SHORT_WEEKDAY = '(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)';
export const WORD_START = /* @__PURE__ */ notAfter('[A-Za-z\\d]');
/** Not the tail of an id, a version, an address or a longer date. */
export const NUMBER_START = /* @__PURE__ */ notAfter('[A-Za-z\\d]|\\d[-./]');

/** What follows a date and its separator. */
export function clockAndZone(setting: Setting): string {
  // Fourteen digits in text are an id, unless they have a zone as in LDAP and certificates.
  const isCompact = `(?<=\\d{8})(?=\\d{6}${setting.pick('(?!\\d)', '(?:\\.\\d+)?(?:Z|[+-]\\d{4})\\b')})`;
  const afterSpace = setting.pick('|(?<=^[\\d/.W+-]+(?:,?\\s+(?:at\\s+)?|\\.(?=\\d{6})))', '');
  const digits = `(?:(?<=\\d[Tt_])|${isCompact}${afterSpace})${digitClock(setting)}`;
  return `${either(`(?<!\\d)${clock(setting)}`, digits)}${zone(setting)}`;
}

function beforeClock(setting: Setting): string {
  const word = either(
    setting.anyCase('at'),
    '[-@]',
    `(?<weekday>${setting.pick(setting.weekday, SHORT_WEEKDAY)})`,
  );
  // The `-12:00` of `2024-03-10-12:00` is an offset.
  return either('[Tt_]', `,?[ \\t]+(?:${word} +)?`, '[-:](?=\\d\\d[:.]\\d\\d[:.]\\d\\d)');
}

/** ISO 8601's forms and their kin, which start with the year. */
export function yearFirst(setting: Setting): string {
  const year = `(?<year>${setting.pick('\\d{4}', LIKELY_YEAR)})`;
  const [month, day] = [setting.pick('\\d\\d', MONTH), setting.pick('\\d\\d', DAY)];
  const [shortMonth, shortDay] = [`(?<month>${month}|\\d)`, `(?<day>${day}|\\d)`];
  const anyYear = setting.pick('[+-]\\d{6}|[+-]?\\d{4}', '\\d{4}|(?<!\\S)-0\\d{3}');
  const start = setting.guard(NUMBER_START);
  const date = either(
    `(?<year>${anyYear})-(?<month>\\d\\d?)-(?<day>\\d\\d?)`,
    `(?<year>\\d{4})/${shortMonth}/${shortDay}`,
    `${start}${year}(?:\\.${shortMonth}\\.|:(?<month>${month}):)${shortDay}`,
    // The letter before the date is klog's severity.
    `${setting.pick('[IWEF]?', notAfter('[A-DGHJ-VX-Za-z]|\\d\\.'))}${year}(?<month>${month})(?<day>${day})`,
    `(?<year>${setting.pick('[+-]?', '')}\\d{4})-?[Ww](?<week>\\d\\d)(?:-?(?<dayOfWeek>\\d))?`,
    `${start}${setting.pick('(?<year>[+-]?\\d{4})-?', `${year}(?:-|(?=\\d{3}T))`)}(?<dayOfYear>${setting.pick('\\d', '[0-3]')}\\d\\d)`,
  );
  // In lower case, `mon` and `sun` before digits are more likely the names of hosts.
  const weekday = `(?:${setting.guard(`(?=[MTWFS])${WORD_START}`)}(?<weekday>${setting.weekday}),? +)?`;
  const head = `${weekday}${setting.guard('(?=[\\d-])(?<!\\d)')}${date}`;
  if (setting.inText) return `${head}${beforeClock(setting)}?${clockAndZone(setting)}`;
  // With nothing between, the `-12` of `2024-03-10-12` would pass for an offset.
  const untimed = `(?!\\d|-\\d+$)${zone(setting)}`;
  return `${head}${either(`(?:${beforeClock(setting)}|\\.)?${clockAndZone(setting)}`, untimed)}`;
}

/** ISO 8601's `2024-03`. */
export function yearAndMonth(): string {
  return '(?<year>[+-]\\d{6}|[+-]?\\d{4})-(?<month>\\d\\d?)';
}

/** The dates that only their clock's shape tells from numbers: those of glog, logcat and older MySQL and MariaDB. */
export function shortened(setting: Setting): string {
  const [month, day] = [`(?<month>${MONTH})`, `(?<day>${DAY})`];
  const seconds = `${HOUR}:\\d\\d:\\d\\d`;
  const date = either(
    `${setting.pick('[IWEF]?', `(?<=${WORD_START}[IWEF])`)}${month}${day} (?=${seconds}\\.\\d{6})`,
    `${setting.guard(NUMBER_START)}${month}-${day} (?=${seconds}\\.\\d{3})`,
    `${setting.guard(notAfter('[\\w=#./-]'))}(?<shortYear>\\d\\d)${month}${day} (?:(?=${seconds})| ?(?=\\d:\\d\\d:\\d\\d))`,
  );
  return `${setting.guard('(?=\\d)')}${date}${clockAndZone(setting)}`;
}

/** A date such as `03/04/2024`. Which number is the month is for its reader to judge. */
export function yearLast(setting: Setting): string {
  const numbers = either(...['/', '\\.', '-'].map((mark) => `${mark}(?<other>\\d\\d?)${mark}`));
  // `1.2.30` is a version.
  const shortYear = `${setting.guard('(?:(?<!\\.)|(?<=\\d\\d\\.\\d\\d\\.))')}(?<shortYear>\\d\\d)`;
  const start = setting.pick(`(?:(?<weekday>${setting.weekday}),?\\s+)?`, `(?=\\d)${NUMBER_START}`);
  const date = `${start}(?<first>\\d\\d?)${numbers}(?:(?<year>${setting.pick('\\d{4}', LIKELY_YEAR)})|${shortYear})`;
  const time = `${beforeClock(setting)}${clockAndZone(setting)}`;
  return date + setting.pick(`(?:${time})?`, time);
}

/** What .NET's JSON serializers write. The count is in UTC, whatever the offset. */
export function dotNet(): string {
  return '\\\\?/Date\\((?<unixMilliseconds>-?\\d{1,15})(?<offset>[+-]\\d{4})?\\)\\\\?/';
}

/** A bare number is no time of day. */
export function timeOfDay(setting: Setting): string {
  return `${either(`T?${clock(setting)}`, `T${digitClock(setting)}`)}${zone(setting)}`;
}

/** What may follow a word such as `tomorrow`. */
export function afterDay(setting: Setting): string {
  return `${clock(setting)}?${zone(setting)}`;
}
