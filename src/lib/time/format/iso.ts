import { checkEpochDay, DAY_SECONDS, packEpochDay } from '../calendar.js';
import type { TimeZone, ZoneState } from '../zones/zone.js';
import type { TextWriter } from './writer.js';

/* The values print themselves by this file, so it knows them only by what it reads. */

interface Day {
  readonly epochDay: number;
}

interface Clock {
  readonly secondOfDay: number;
  readonly microsecond: number;
  readonly state: ZoneState | undefined;
}

type AnyKind = ({ kind: 'date' } & Day) | ({ kind: 'time' } & Clock) | ({ kind: 'datetime' } & Day & Clock);

const PLUS = 0x2b;
const HYPHEN = 0x2d;
const DOT = 0x2e;
const COLON = 0x3a;
const LETTER_T = 0x54;

export function writeYear(year: number, out: TextWriter): void {
  if (year < 0) out.code(HYPHEN);
  const size = Math.abs(year);
  out.pair((size / 100) | 0);
  out.pair(size % 100);
}

export function writeDate({ epochDay }: Day, out: TextWriter): void {
  const packed = packEpochDay(epochDay);
  writeYear(packed >> 9, out);
  out.field(HYPHEN, (packed >> 5) & 15);
  out.field(HYPHEN, packed & 31);
}

export function writeClock({ secondOfDay }: Clock, out: TextWriter): void {
  const minutes = (secondOfDay / 60) | 0;
  out.pair((minutes / 60) | 0);
  out.field(COLON, minutes % 60);
  out.field(COLON, secondOfDay % 60);
}

/** Six digits after a point, unless they are all zero. */
export function writeFraction(microsecond: number, out: TextWriter): void {
  if (microsecond === 0) return;
  out.field(DOT, (microsecond / 10_000) | 0);
  out.pair(((microsecond / 100) | 0) % 100);
  out.pair(microsecond % 100);
}

/** `±hh:mm`, and the seconds of the local mean times of old, without which the text would be another instant. */
export function writeOffset(offset: number, out: TextWriter): void {
  const size = Math.abs(offset) | 0;
  const minutes = (size / 60) | 0;
  const hours = (minutes / 60) | 0;
  const at = out.reserve(6);
  out.view.setInt32(at, (offset < 0 ? HYPHEN : PLUS) | (digitsOf(hours) << 8) | (COLON << 24), true);
  out.view.setInt16(at + 4, digitsOf(minutes - hours * 60), true);
  if (size !== minutes * 60) out.field(COLON, size % 60);
}

export function writeIsoTime(value: Clock, out: TextWriter): void {
  writeClock(value, out);
  writeFraction(value.microsecond, out);
  if (value.state) writeOffset(value.state.offset, out);
}

/** The two digits of a number, the first in the low byte. */
function digitsOf(pair: number): number {
  const tens = (pair * 103) >> 10;
  return 0x3030 + tens + ((pair - tens * 10) << 8);
}

/** `2024-03-10T12:00:00`, four bytes at a time, since a stream does little else for a line. */
function writeDayAndClock(epochDay: number, secondOfDay: number, out: TextWriter): void {
  const packed = packEpochDay(epochDay);
  let year = packed >> 9;
  if (year < 0) {
    out.code(HYPHEN);
    year = 0 - year;
  }
  const at = out.reserve(19);
  const { view } = out;
  const century = (year / 100) | 0;
  const minutes = (secondOfDay / 60) | 0;
  const hour = (minutes / 60) | 0;
  view.setInt32(at, digitsOf(century) | (digitsOf(year - century * 100) << 16), true);
  view.setInt32(at + 4, HYPHEN | (digitsOf((packed >> 5) & 15) << 8) | (HYPHEN << 24), true);
  view.setInt32(at + 8, digitsOf(packed & 31) | (LETTER_T << 16), true);
  view.setInt32(at + 11, digitsOf(hour) | (COLON << 16), true);
  view.setInt16(at + 14, digitsOf(minutes - hour * 60), true);
  view.setInt8(at + 16, COLON);
  view.setInt16(at + 17, digitsOf(secondOfDay - minutes * 60), true);
}

export function writeIsoDateTime(
  { epochDay, secondOfDay, microsecond, state }: Day & Clock,
  out: TextWriter,
): void {
  writeDayAndClock(epochDay, secondOfDay, out);
  writeFraction(microsecond, out);
  if (state) writeOffset(state.offset, out);
}

/** {@link writeIsoDateTime} for an instant of which no value has been made. */
export function writeIsoInstant(seconds: number, microsecond: number, zone: TimeZone, out: TextWriter): void {
  const { offset } = zone.stateAt(seconds);
  const epochDay = Math.floor((seconds + offset) / DAY_SECONDS);
  checkEpochDay(epochDay);
  writeDayAndClock(epochDay | 0, (seconds + offset - epochDay * DAY_SECONDS) | 0, out);
  if (microsecond !== 0) writeFraction(microsecond, out);
  writeOffset(offset, out);
}

export function writeIso(value: AnyKind, out: TextWriter): void {
  if (value.kind === 'datetime') writeIsoDateTime(value, out);
  else if (value.kind === 'date') writeDate(value, out);
  else writeIsoTime(value, out);
}
