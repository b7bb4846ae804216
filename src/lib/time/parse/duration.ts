import { checkLimit, didYouMean } from '../../errors/internal.js';
import { InvalidTimeError, quote } from '../errors.js';
import { TIME_TEXT_LIMIT } from '../limits.js';
import { parseRatio, type Ratio, scaleRatio } from '../ratio.js';
import { TIME_UNITS, type TimeUnit } from '../units.js';
import type { Duration } from '../values/duration.js';
import { Period } from '../values/period.js';
import { tidy, unwrap } from './tidy.js';

type Term = [count: Ratio, unit: TimeUnit];

const SHORT_UNITS: Readonly<Record<string, TimeUnit>> = {
  y: 'year',
  yr: 'year',
  yrs: 'year',
  mo: 'month',
  mos: 'month',
  mon: 'month',
  mons: 'month',
  w: 'week',
  wk: 'week',
  wks: 'week',
  d: 'day',
  h: 'hour',
  hr: 'hour',
  hrs: 'hour',
  m: 'minute',
  min: 'minute',
  mins: 'minute',
  s: 'second',
  sec: 'second',
  secs: 'second',
  ms: 'millisecond',
  msec: 'millisecond',
  millis: 'millisecond',
  us: 'microsecond',
  usec: 'microsecond',
  '\u00b5s': 'microsecond',
  '\u03bcs': 'microsecond',
};

/** The unit that a word such as `h`, `min` or `days` names. */
export function findUnit(word: string): TimeUnit | undefined {
  const name = word.toLowerCase();
  if (Object.hasOwn(SHORT_UNITS, name)) return SHORT_UNITS[name];
  return TIME_UNITS.find((unit) => name === unit || name === `${unit}s`);
}

function readIsoTerms(text: string): Term[] | undefined {
  const part = (letter: string): string => `(?:(-?\\d+(?:[.,]\\d+)?)${letter})?`;
  const syntax = `^([+-]?)P(?=.)${[...'YMWD'].map(part).join('')}(?:T(?=.)${[...'HMS'].map(part).join('')})?$`;
  const match = /^[+-]?P/i.test(text) ? new RegExp(syntax, 'i').exec(text) : null;
  const sign = match?.[1] === '-' ? -1n : 1n;
  return match
    ?.slice(2)
    .map((count = '0', index) => [scaleRatio(parseRatio(count), sign), TIME_UNITS[index]!]);
}

/** `1:30`, with any days as .NET (`1.02:03:04`, `1:02:03:04`), `ps` (`1-02:03:04`) and SQL (`1 2:03:04`) put them. */
function readClockTerms(text: string): Term[] | undefined {
  const match =
    /^([+-]?)(?:(\d+)[.: -](?=(?:[01]?\d|2[0-3]):\d\d:))?(\d+):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?$/.exec(
      text,
    );
  return match?.slice(2).map((count = '0', index) => [parseRatio(match[1] + count), TIME_UNITS[index + 3]!]);
}

/** Python's `-1 day, 23:00:00` and PostgreSQL's `1 mon 2 days -03:04:05`, where the clock has a sign of its own. */
function readWordsAndClock(text: string): Term[] | undefined {
  const [, words, clock] = /^(.*[a-z]),?\s+([+-]?\d+:[\d:.]+)$/i.exec(text) ?? [];
  const clockTerms = clock === undefined ? undefined : readClockTerms(clock);
  const wordTerms = clockTerms && readWordTerms(words!);
  return wordTerms && [...wordTerms, ...clockTerms];
}

function readWordTerms(text: string): Term[] | undefined {
  const [, body = '', ago] = /^(?:in\s+|@\s*)?(.*?)(?:\s+(?:(ago)|from now|later|hence))?$/is.exec(text)!;
  const term = /([+-]?)\s*(\d+(?:\.\d+)?|\.\d+|an?(?=\s))\s*([a-z\u00b5\u03bc]+)(?:,?\s+and\s+|,?\s*)/iy;
  const terms: Term[] = [];
  for (let sign = ''; term.lastIndex < body.length;) {
    const [, ownSign, count, word] = term.exec(body) ?? [];
    if (!count || !word) return undefined;
    if (word === 'M')
      throw new InvalidTimeError(`the M in ${quote(text)} is ambiguous`, {
        hint: 'write mo for months or m for minutes',
      });
    if (/^(bd|business)$/i.test(word))
      throw new InvalidTimeError(`the business days in ${quote(text)} have no fixed length`, {
        hint: 'they can only be added to a time by themselves, as 3bd',
      });
    const isNanos = /^(ns|nsecs?|nanoseconds?)$/i.test(word);
    const unit = isNanos ? 'microsecond' : findUnit(word);
    if (!unit) {
      const hint =
        didYouMean(
          word,
          TIME_UNITS.map((name) => `${name}s`),
        ) ?? 'the units are y, mo, w, d, h, m, s, ms and us';
      throw new InvalidTimeError(`unknown unit ${quote(word)} in ${quote(text)}`, { hint });
    }
    sign = ownSign || sign;
    const digits = count.replace(/^an?/i, '1') + (isNanos ? 'e-3' : '');
    terms.push([scaleRatio(parseRatio(sign + digits), ago ? -1n : 1n), unit]);
  }
  return terms.length > 0 ? terms : undefined;
}

function readPeriod(typed: string, bareIsSeconds: boolean): Period {
  checkLimit(TIME_TEXT_LIMIT, typed.length);
  const text = unwrap(tidy(typed));
  if (/^[+-]?(\d+\.?\d*|\.\d+)$/.test(text)) {
    if (bareIsSeconds || Number(text) === 0) return Period.sum([[parseRatio(text), 'seconds']]);
    throw new InvalidTimeError(`the duration ${quote(text)} has no unit`, {
      hint: `write it as ${text}s, ${text}h or ${text}d`,
    });
  }
  const terms = readIsoTerms(text) ?? readClockTerms(text) ?? readWordsAndClock(text) ?? readWordTerms(text);
  if (terms) return Period.sum(terms);
  throw new InvalidTimeError(`${quote(text)} is not a duration`, {
    hint: "write it as 90s, 1h30m, '2 weeks' or P1DT2H",
  });
}

/**
 * Reads `90m`, `1y2mo`, `-3d`, `2 weeks`, `3 days ago`, `1:30:00` or `P1DT2H`, and what .NET, Python and PostgreSQL
 * print. A sign holds until the next one.
 *
 * @example
 * parsePeriod('1y2mo').months; // 14
 */
export function parsePeriod(text: string): Period {
  return readPeriod(text, false);
}

/**
 * Reads what {@link parsePeriod} does, as elapsed time: a day is 24 hours, a bare number is seconds, and months
 * and years are refused.
 *
 * @example
 * parseDuration('1.5h').totalSeconds; // 5400
 */
export function parseDuration(text: string): Duration {
  return readPeriod(text, true).toDuration();
}
