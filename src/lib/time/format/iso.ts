import { packEpochDay } from '../calendar.js';
import type { ZoneState } from '../zones/zone.js';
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
  out.field(offset < 0 ? HYPHEN : PLUS, (minutes / 60) | 0);
  out.field(COLON, minutes % 60);
  if (size % 60 !== 0) out.field(COLON, size % 60);
}

export function writeIsoTime(value: Clock, out: TextWriter): void {
  writeClock(value, out);
  writeFraction(value.microsecond, out);
  if (value.state) writeOffset(value.state.offset, out);
}

export function writeIsoDateTime(value: Day & Clock, out: TextWriter): void {
  writeDate(value, out);
  out.code(LETTER_T);
  writeIsoTime(value, out);
}

export function writeIso(value: AnyKind, out: TextWriter): void {
  if (value.kind === 'datetime') writeIsoDateTime(value, out);
  else if (value.kind === 'date') writeDate(value, out);
  else writeIsoTime(value, out);
}
