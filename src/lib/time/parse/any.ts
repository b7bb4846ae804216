import { checkLimit } from '../../errors/internal.js';
import { InvalidTimeError, quote } from '../errors.js';
import { TIME_TEXT_LIMIT } from '../limits.js';
import type { TimeValue } from '../values/kinds.js';
import { readCommonForm } from './common.js';
import { findUnit } from './duration.js';
import { readEpoch, readWholeSeconds } from './epoch.js';
import { readNumeric, readTimeOfDay, refuseAmbiguousOrder } from './numeric.js';
import { assemble, type ReadingContext } from './parts.js';
import { readRelative } from './relative.js';
import { readWords } from './words.js';

/** Returns nothing for text that is not in its form, and throws for text that is but names no real time. */
export type Reader = (text: string, options: ReadingContext) => TimeValue | undefined;

export const readAnyForm: Reader = (text, options) => {
  if (text.startsWith('@')) return readEpoch(text.slice(1), 1_000_000n, options);
  const parts = readNumeric(text) ?? readTimeOfDay(text) ?? readWords(text, options);
  if (parts) return assemble(parts, options);
  refuseAmbiguousOrder(text);
  return readRelative(text, options);
};

/** Runs a reader on trimmed text, so that every refusal quotes the text. */
export function applyReader(read: Reader, typed: string, options: ReadingContext): TimeValue | undefined {
  checkLimit(TIME_TEXT_LIMIT, typed.length);
  try {
    return read(typed.trim(), options);
  } catch (error) {
    if (!(error instanceof InvalidTimeError)) throw error;
    throw new InvalidTimeError(`${quote(typed)} is not a valid time: ${error.message}`, { hint: error.hint });
  }
}

function adviseOn(text: string): string {
  if (text.includes('\r')) return 'the lines end with CR alone; save them with LF or CRLF';
  if (/^\d{9,}(\.\d+)?$/.test(text))
    return 'for Unix time write @SECONDS, or give the input format: unix, unix-ms or unix-us';
  if (findUnit(/^\d{1,9} ?([a-z]+)$/i.exec(text)?.[1] ?? '')) return `write '${text} ago' or 'in ${text}'`;
  if (findUnit(/\S\s+[+-]\s*\d{1,9} ?([a-z]+)$/i.exec(text)?.[1] ?? ''))
    return "give the time and the duration apart, as in 'sundry time add 2024-03-10 1d'";
  return "write it as 2024-03-10T12:00, '10 Mar 2024', @SECONDS or '3 days ago'";
}

/** Reads a time in any of the forms that need no format. */
export function parseAnyTime(text: string, options: ReadingContext = {}): TimeValue {
  const quick = text[0] === '@' ? readWholeSeconds(text, 1, options) : readCommonForm(text);
  const value = quick ?? applyReader(readAnyForm, text, options);
  if (value) return value;
  throw new InvalidTimeError(`${quote(text)} is not a time`, { hint: adviseOn(text.trim()) });
}
