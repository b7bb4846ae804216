import {
  type ConvertOptions,
  convertTime,
  createParser,
  DateTime,
  type Disambiguation,
  type FormatOptions,
  getZone,
  type ParseOptions,
  type TimeValue,
  type TimeZone,
} from '../../lib/time/index.js';
import { alignTimes, parseAnyTime, pinLocalZone } from '../../lib/time/internal.js';
import { asUsage } from '../errors.js';

export interface TimeFlags {
  zone?: TimeZone | undefined;
  'from-zone'?: TimeZone | undefined;
  utc?: boolean | undefined;
  disambiguate?: Disambiguation | undefined;
  'input-format'?: string | undefined;
  format?: string | undefined;
  locale?: string | undefined;
}

/** The flags as the library's options. */
export type Settings = ParseOptions & ConvertOptions & FormatOptions & { format: string };

export function toSettings(flags: TimeFlags): Settings {
  pinLocalZone();
  const utc = flags.utc ? getZone('UTC') : undefined;
  return {
    zone: flags.zone ?? utc,
    fromZone: flags['from-zone'] ?? utc,
    disambiguate: flags.disambiguate,
    inputFormat: flags['input-format'],
    format: flags.format ?? 'iso',
    locale: flags.locale,
  };
}

/** Reads a TIME and applies the zone flags to it. */
export function createReader(settings: Settings): (text: string) => TimeValue {
  const parse = asUsage(() => createParser(settings), 'input-format');
  return (text) => convertTime(parse(text), settings);
}

/** Reads two TIMEs at one reading of the clock, so that `now` equals `now`. */
export function readPair(first: string, second: string, settings: Settings): [TimeValue, TimeValue] {
  const now = DateTime.now('UTC');
  const parse = asUsage(() => createParser({ ...settings, now }), 'input-format');
  // These words could not otherwise be set against a time in an input format.
  const read = (text: string): TimeValue =>
    /^(now|today|yesterday|tomorrow)$/i.test(text) ? parseAnyTime(text, { ...settings, now }) : parse(text);
  let pair: [TimeValue, TimeValue] = [read(first), read(second)];
  // A time of day takes the other's date before a zone flag can give it today's.
  if (pair.some(({ kind }) => kind === 'time')) pair = alignTimes(...pair, settings);
  return [convertTime(pair[0], settings), convertTime(pair[1], settings)];
}
