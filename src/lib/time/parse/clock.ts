import { MONTH_NAMES, numberOfName, WEEKDAY_NAMES } from '../names.js';
import { ABBREVIATIONS } from '../zones/abbreviations.js';
import { findUnit } from './duration.js';
import { type ClockParts, parseFraction, type TimeParts } from './parts.js';

const EXTENDED = /^(\d\d?)(?::(\d\d?)(?::(\d\d?))?)?(?:[.,](\d+))?(?![\d:])(?:\s*([ap])\.?m\b\.?)?/i;
const BASIC = /^(\d\d)(\d\d)(\d\d)?(?:[.,](\d+))?(?![\d:])/;
const NAMED = /^(noon|midnight)\b/i;

const ZONE =
  /^\s*(?:((?:UTC?|GMT)?[+\u2212-]\d[\d:]*|Z\b)(?:\s+(?:([A-Z]{3,5})|[+-]\d+)\b(?!\/))?|([A-Z]{2,5})\b(?![/_]))?\s*(?:\(([^()]*)\))?\s*(?:\[!?([^\]=]+)\]|([A-Z]+\/[\w/+-]+))?(?:\[u-ca=(?:iso8601|gregory)\])?/i;

/** Reads a time of day at the start of `text`, and returns it with the rest. */
export function readClock(text: string): [ClockParts, rest: string] | undefined {
  const match = EXTENDED.exec(text) ?? BASIC.exec(text);
  if (!match) {
    const word = NAMED.exec(text)?.[0];
    if (!word) return undefined;
    return [
      { hour: /^noon/i.test(word) ? 12 : 0, minute: 0, second: 0, microsecond: 0 },
      text.slice(word.length),
    ];
  }
  const [whole, hour, minute, second, fraction, half] = match;
  // ISO 8601 allows a fraction of an hour or a minute, but people who write 10.30 mean half past.
  if (fraction && !second) return undefined;
  const clock = {
    hour: Number(hour),
    minute: Number(minute ?? 0),
    second: Number(second ?? 0),
    microsecond: fraction ? parseFraction(fraction) : 0,
    afternoon: half ? /p/i.test(half) : undefined,
  };
  return [clock, text.slice(whole.length)];
}

/** One that we do not know may be the reading zone's own, but not if it is a plain word or part of a date. */
function isAbbreviation(word: string): boolean {
  if (/^(utc?|gmt)$/i.test(word) || word.toUpperCase() in ABBREVIATIONS) return true;
  return !/^.[a-z]*$/.test(word) && !numberOfName(MONTH_NAMES, word) && !numberOfName(WEEKDAY_NAMES, word);
}

function namesZone(remark: string): boolean {
  return /^(?:UTC?\b|GMT\b|[+-]\d|[A-Z][a-z]+\/[A-Z])/.test(remark) || Object.hasOwn(ABBREVIATIONS, remark);
}

/** Reads whatever names a zone at the start of `text` into `parts`, and returns the rest. */
export function readZone(text: string, parts: TimeParts): string {
  const [whole, offset, label, word, comment = '', bracketed, bare] = ZONE.exec(text)!;
  if (word && !isAbbreviation(word)) return text;
  // An offset may be followed by its abbreviation, but `+1 day` is no offset.
  if (label && (!isAbbreviation(label) || findUnit(label))) return text;
  // Beside a zone, parentheses hold a remark. Alone, as in `12:00 (UTC)`, they may hold the zone.
  if (!(offset ?? word ?? bracketed ?? bare) && namesZone(comment))
    return readZone(comment, parts) + text.slice(whole.length);
  parts.offset ??= offset;
  parts.abbreviation ??= word;
  parts.zoneName ??= bracketed ?? bare;
  return text.slice(whole.length);
}

/** Reads a text that is a time of day and perhaps a zone, and nothing else. */
export function readClockAndZone(text: string, parts: TimeParts): TimeParts | undefined {
  const [clock, rest] = readClock(text) ?? [];
  parts.clock = clock;
  return readZone(rest ?? text, parts) === '' ? parts : undefined;
}
