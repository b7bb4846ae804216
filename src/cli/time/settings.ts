import {
  type ConvertOptions,
  convertTime,
  createParser,
  DateTime,
  type Disambiguation,
  type FormatOptions,
  getZone,
  type ParseOptions,
  parseTime,
  type TimeValue,
  type TimeZone,
} from '../../lib/time/index.js';
import { alignTimes, pinLocalZone } from '../../lib/time/internal.js';
import type { BaseCommand } from '../base-command.js';
import { asUsage } from '../errors.js';
import type { Stderr } from '../stderr.js';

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

/** Passes on the first warning, since the rest of a list is likely to earn the same. */
function warnOnce(stderr: Stderr): (message: string) => void {
  let hasWarned = false;
  return (message) => {
    if (!hasWarned) void stderr.warn(message);
    hasWarned = true;
  };
}

export function toSettings({ stderr }: BaseCommand, flags: TimeFlags): Settings {
  pinLocalZone();
  const utc = flags.utc ? getZone('UTC') : undefined;
  return {
    zone: flags.zone ?? utc,
    fromZone: flags['from-zone'] ?? utc,
    disambiguate: flags.disambiguate,
    inputFormat: flags['input-format'],
    format: flags.format ?? 'iso',
    locale: flags.locale,
    onWarning: warnOnce(stderr),
  };
}

/** Reads a TIME and applies the zone flags to it. */
export function createReader(settings: Settings, isList: boolean): (text: string) => TimeValue {
  const parse = asUsage(() => createParser(settings), 'input-format');
  return (text) => convertTime(isList ? parse(text) : parseTime(text, settings), settings);
}

/** Reads two TIMEs at one reading of the clock, so that `now` equals `now`. */
export function readPair(first: string, second: string, settings: Settings): [TimeValue, TimeValue] {
  const now = DateTime.now('UTC');
  asUsage(() => createParser(settings), 'input-format');
  // These words could not otherwise be set against a time in an input format.
  const read = (text: string): TimeValue =>
    parseTime(text, {
      ...settings,
      now,
      ...(/^(now|today|yesterday|tomorrow)$/i.test(text) && { inputFormat: undefined }),
    });
  let pair: [TimeValue, TimeValue] = [read(first), read(second)];
  // A time of day takes the other's date before a zone flag can give it today's.
  if (pair.some(({ kind }) => kind === 'time')) pair = alignTimes(...pair, settings);
  return [convertTime(pair[0], settings), convertTime(pair[1], settings)];
}
