import { clock } from './clock.js';
import { clockAndZone, LIKELY_YEAR, NUMBER_START, SHORT_WEEKDAY, WORD_START } from './numbered.js';
import { either, notAfter, type Setting } from './words.js';
import { knownWord, shortZone, zone } from './zone.js';

/* The forms that have the English name of a month, whose parts come in many orders. */

/** How `ctime` and `date` start. */
const CTIME = `\\b${SHORT_WEEKDAY} [A-Z][a-z]{2} `;

interface Parts {
  gap: string;
  /** A weekday, or nothing. */
  lead: string;
  withYear: string;
  withoutYear: string;
  /** A month and a year, which in text are not a date. */
  withoutDay: string;
  /** From a date to its clock. */
  beforeClock: string;
}

function describeParts(setting: Setting): Parts {
  const gap = setting.pick(
    '(?:[\\s,./@-]|\\b(?:at|of|on|the)\\b)*',
    '[\\t ,./@-]{0,4}(?:(?:at|of|on|the) ){0,2}',
  );
  const month = `(?<monthName>${setting.month})`;
  // Apache's `2024:12:00:00` is the only date that a colon follows.
  const day = '(?<day>\\d\\d?)(?:st|nd|rd|th|ST|ND|RD|TH)?(?!:?\\d)';
  const year = '(?<year>\\d{4})(?!\\d)';
  const shortYear =
    '(?<shortYear>\\d\\d)(?!\\d|\\.\\d\\d\\.|:(?!\\d\\d:\\d\\d:\\d\\d(?!\\d))| ?[AaPp]\\.?[Mm]\\b)';
  const firstYear = `${setting.guard(`(?=${LIKELY_YEAR})${NUMBER_START}`)}${year}`;
  // Before syslog's `Jun 13`, a number may be a count or the end of an address.
  const isDay = either(
    `${notAfter('[\\w.:,]')}(?=\\d\\d )`,
    '(?=\\d\\d?[-/A-Za-z])',
    `(?<=\\b${SHORT_WEEKDAY}[a-z]*,? )`,
  );
  const dayFirst = `${setting.guard(`(?=\\d)(?<!\\d)(?:${isDay}|(?=\\d+\\D{1,20}\\d{4}))`)}${day}${gap}${month}`;
  const monthFirst = `${setting.guard(`(?=[A-Za-z])${WORD_START}`)}${month}${gap}${day}`;
  const oddOrders = [`${year}${gap}${day}${gap}${month}`, `${month}${gap}${year}${gap}${day}`];
  const weekday = `(?<weekday>${setting.weekday})${gap}`;
  return {
    gap,
    lead: `(?:${setting.guard(`(?=[A-Za-z])${WORD_START}`)}${weekday}${setting.pick('|the\\s+|on\\s+', '')})?`,
    withYear: either(
      `${either(dayFirst, monthFirst)}${gap}${either(year, shortYear)}`,
      `${firstYear}${gap}${month}${gap}${day}`,
      ...(setting.inText ? [] : oddOrders),
    ),
    withoutYear: either(
      monthFirst,
      `${setting.guard(`(?=\\d)${NUMBER_START}(?<!\\d:)`)}${day}${gap}${month}`,
    ),
    withoutDay: either(`${month}${gap}${year}`, `${year}${gap}${month}`),
    // The `-05:00` after a space is an offset.
    beforeClock: `(?:[:T_]|${gap}(?:${setting.pick(weekday, `${SHORT_WEEKDAY} `)})?(?<! -))`,
  };
}

/** RFC 2822, HTTP, Apache, and `March 10th, 2024 at 3pm`. */
export function dateFirst(setting: Setting): string {
  const { gap, lead, withYear, withoutDay, beforeClock } = describeParts(setting);
  const date = setting.pick(either(withYear, withoutDay), withYear);
  return `${setting.pick('[*.]?', '')}${lead}${date}${beforeClock}${clockAndZone(setting)}${setting.pick(gap + lead, '')}`;
}

/** Syslog, which has no year, and `ctime`, `date` and OpenSSL, which have it after the clock. */
export function yearAfterClock(setting: Setting): string {
  const { gap, lead, withoutYear, beforeClock } = describeParts(setting);
  // After syslog's stamp comes a host, which may start with digits.
  const isYear = either(`${LIKELY_YEAR}(?![-.:/]?\\w)`, '\\d{4} GMT', `(?<=${CTIME}.{10,36})\\d{4}\\b`);
  // Between the clock and the year of `date`, a word can only be a zone.
  const unknownZone = `(?:(?<=${CTIME}[ \\d]\\d [\\d:]{8}) [A-Z]{3,5})?`;
  const year = setting.pick(
    `${gap}(?:(?<year>\\d{4})|(?<shortYear>\\d\\d))`,
    `${unknownZone},? +(?=${isYear})\\d{4}`,
  );
  // `May` is also a word and a name.
  const notProse = setting.guard('(?![Mm]ay \\d \\d\\d?:\\d\\d(?!:| ?[AaPp]\\.?[Mm]\\b| \\d{4}))');
  // `ps` lists when a process started beside how long it has run: `Jun01   0:14`.
  const notPs = setting.guard('(?![A-Z][a-z]{2}\\d\\d +\\d+:\\d\\d(?!:))');
  // monit puts the zone first.
  const zoneFirst = `(?:${setting.guard('(?<=\\[)')}(?<abbreviation>${knownWord()}) )?`;
  // Cisco marks the time of a clock that is not in step.
  const start = `${setting.pick('[*.]?', '')}${zoneFirst}${lead}${notProse}${notPs}`;
  return `${start}${withoutYear}${beforeClock}${clockAndZone(setting)}(?:${year}${setting.pick(zone(setting), shortZone(setting))})?`;
}

/** `3pm March 10 2024`, and Cisco's `20:11:02 UTC Mon Jun 3 2024`. */
export function clockFirst(setting: Setting): string {
  const { gap, lead, withYear, withoutYear, withoutDay } = describeParts(setting);
  const start = setting.pick(`[*.]?${lead}`, `(?=[\\dNnMm])${notAfter('[\\w:.+-]')}`);
  // `12:00:00 5 may be late` has no date, and the date in `took 0:05 Jun 3 2024 12:00` has its own clock.
  const date = setting.pick(
    `${either(withYear, withoutDay, withoutYear)}(?:(?<=\\d{4})(?= )${zone(setting)})?`,
    `${either(withYear, `(?=\\d*\\D{0,6}[A-Z])${withoutYear}`)}(?!(?:[\\t ,./-]+\\d{1,4})?[\\t ,:T_-]+(?:at )?\\d\\d?:\\d)(?: (?:UTC|GMT)\\b| \\(UTC\\))?`,
  );
  return `${start}${clock(setting)}${setting.pick(zone(setting), shortZone(setting))}${gap}${lead}${date}`;
}

/** A date with no clock. */
export function namedDate(setting: Setting): string {
  const { gap, lead, withYear, withoutYear, withoutDay } = describeParts(setting);
  return `${lead}${either(withYear, withoutDay, withoutYear)}(?:(?<=\\d{4})(?= )${zone(setting)})?${gap}${lead}`;
}
