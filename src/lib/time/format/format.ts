import { checkTimeValue } from '../arguments.js';
import { loadLocale } from '../dayjs.js';
import { DateTime } from '../values/date-time.js';
import { type TimeValue, toDateTime, toZoned, type ZoneOptions } from '../values/kinds.js';
import { utcZone } from '../zones/fixed.js';
import type { TimeZone } from '../zones/zone.js';
import {
  writeClock,
  writeDate,
  writeFraction,
  writeIso,
  writeIsoInstant,
  writeOffset,
  writeYear,
} from './iso.js';
import { classifyFormat, type FormatName } from './notation.js';
import { compilePattern, type Pattern } from './strftime.js';
import { compileTokens, describeRelative } from './tokens.js';
import { render, type TextWriter, type Write } from './writer.js';

export interface FormatOptions extends ZoneOptions {
  /** The language of `dayjs:` tokens and of `relative`, such as `de` or `pt-br`. Default: `en`. */
  locale?: string | undefined;
  /** What `relative` counts from. It needs a zone. Default: the system clock. */
  now?: DateTime | undefined;
  /**
   * What `%N` shows beyond the microsecond, for a file's time.
   * @internal
   */
  nanos?: number | undefined;
}

/** `2000-07-01 02:00:00 UTC+2 (DST)`. An offset of zero is left out. */
function writeText(value: TimeValue, out: TextWriter): void {
  const time = value.kind === 'date' ? toDateTime(value) : value;
  if (time.kind === 'datetime') {
    writeDate(time, out);
    out.text(' ');
  }
  writeClock(time, out);
  writeFraction(time.microsecond, out);
  if (time.state?.offset)
    out.text(` UTC${render(writeOffset, time.state.offset).replace(/(?<=^.)0|:00$/g, '')}`);
  if (time.state?.dst) out.text(' (DST)');
}

function writeWeekDate({ weekDate }: DateTime, out: TextWriter): void {
  writeYear(weekDate.year, out);
  out.text('-W');
  out.pair(weekDate.week);
  out.text(`-${weekDate.weekday}`);
}

function writeOrdinalDate({ year, dayOfYear }: DateTime, out: TextWriter): void {
  writeYear(year, out);
  out.text(`-${String(dayOfYear).padStart(3, '0')}`);
}

function compileName(name: Exclude<FormatName, 'iso' | 'text'>, options: FormatOptions): Pattern {
  const ofInstant = (read: (time: DateTime) => string | number | bigint): Pattern => ({
    needsZone: true,
    write: (time, out) => out.text(String(read(time))),
  });
  switch (name) {
    case 'date':
      return { needsZone: false, write: writeDate };
    case 'time':
      return { needsZone: false, write: writeClock };
    case 'week':
      return { needsZone: false, write: writeWeekDate };
    case 'ordinal':
      return { needsZone: false, write: writeOrdinalDate };
    case 'julian':
      return { needsZone: false, write: (time, out) => out.text(String(time.julianDay)) };
    case 'ctime':
      return compilePattern('%a %b %e %T %Y');
    case 'gnu':
      return compilePattern('%a %b %e %T %Z %Y');
    case 'rfc2822':
      return compilePattern('%a, %d %b %Y %T %z');
    case 'http': {
      const { write } = compilePattern('%a, %d %b %Y %T GMT');
      return { needsZone: true, write: (time, out) => write(time.toZone(utcZone()), out) };
    }
    case 'unix':
      return ofInstant((time) => time.toUnix());
    case 'unix-ms':
      return ofInstant((time) => time.toUnixMilliseconds());
    case 'unix-us':
      return ofInstant((time) => time.toUnixMicroseconds());
    case 'unix-ns':
      return ofInstant((time) => time.toUnixMicroseconds() * 1000n);
    case 'filetime':
      return ofInstant((time) => time.toFiletime());
    case 'relative': {
      const locale = loadLocale(options.locale);
      return ofInstant((time) => describeRelative(time, options.now ?? DateTime.now(utcZone()), locale));
    }
  }
}

function forAnyKind({ write, needsZone }: Pattern, options: ZoneOptions): Write<TimeValue> {
  const widen = needsZone ? toZoned : toDateTime;
  return (value, out) => write(widen(value, options), out);
}

export function compileWriter(format: string, options: FormatOptions): Write<TimeValue> {
  const notation = classifyFormat(format);
  if ('pattern' in notation) return forAnyKind(compilePattern(notation.pattern, options.nanos), options);
  if ('tokens' in notation)
    return forAnyKind(compileTokens(notation.tokens, loadLocale(options.locale)), options);
  if (notation.name === 'iso') return writeIso;
  return notation.name === 'text' ? writeText : forAnyKind(compileName(notation.name, options), options);
}

export type WriteInstant = (seconds: number, microsecond: number, zone: TimeZone, out: TextWriter) => void;

/** What `write` does, for an instant of which no value has been made. */
export function forInstants(write: Write<TimeValue>): WriteInstant {
  if (write === writeIso) return writeIsoInstant;
  return (seconds, microsecond, zone, out) => write(DateTime.fromInstant(seconds, microsecond, zone), out);
}

/** {@link formatTime} for many values: the format is read once. */
export function createFormatter(format: string, options: FormatOptions = {}): (value: TimeValue) => string {
  const write = compileWriter(format, options);
  return (value) => {
    checkTimeValue(value);
    return render(write, value);
  };
}

/**
 * Writes a time by a format's name, a strftime pattern or `dayjs:TOKENS`. Where the format needs a zone that the
 * value lacks, the value is read in `fromZone`; where it needs a date, a time of day is today's.
 *
 * @example
 * formatTime(CalendarDate.of(2005, 1, 1), 'week'); // '2004-W53-6'
 */
export function formatTime(value: TimeValue, format = 'iso', options?: FormatOptions): string {
  return createFormatter(format, options)(value);
}

/** {@link formatTime} for text that is always a pattern, even when it is a format's name or starts with `+`. */
export function strftime(value: TimeValue, pattern: string, options: ZoneOptions = {}): string {
  return render(forAnyKind(compilePattern(pattern), options), value);
}

/** As C's function writes it, without the newline: `Wed Dec  4 20:30:40 2002`. */
export function ctime(value: TimeValue): string {
  return formatTime(value, 'ctime');
}
