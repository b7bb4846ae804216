import { daysInMonth, toEpochDay } from './calendar.js';

/* The quick readers work on the codes of characters, which are faster to reach than those of a string. */

const ZERO = 0x30;
const HYPHEN = 0x2d;
const COLON = 0x3a;

/** Readers may look, and copiers may copy, this far past the end of a text. */
const SLACK = 64;
/** Up to this length, a call into Node costs more than copying the characters. */
const SHORT_TEXT = 64;
/** Fails every range check that a pair of digits meets. */
const NOT_DIGITS = 1 << 16;

export interface Codes {
  readonly bytes: Buffer;
  readonly view: DataView;
  /** How long a text it has room for. */
  readonly capacity: number;
}

export function makeCodes(capacity: number, start?: Uint8Array): Codes {
  const bytes = Buffer.alloc(capacity + SLACK);
  if (start) bytes.set(start);
  return viewCodes(bytes);
}

/** @param bytes They end with the slack. */
export function viewCodes(bytes: Buffer): Codes {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return { bytes, view, capacity: bytes.length - SLACK };
}

/** The codes of a text and then a zero, in `codes` if they fit. Any character beyond ASCII becomes one above it. */
export function toCodes(text: string, codes: Codes): Codes {
  if (text.length > codes.capacity) codes = makeCodes(2 * text.length);
  const { bytes } = codes;
  if (text.length > SHORT_TEXT) bytes.write(text.replace(/[^\0-\xff]/g, '\xff'), 'latin1');
  else for (let at = 0; at < text.length; at++) bytes[at] = Math.min(text.charCodeAt(at), 0xff);
  bytes[text.length] = 0;
  return codes;
}

export function readPair(bytes: Uint8Array, at: number): number {
  const tens = bytes[at]! - ZERO;
  const ones = bytes[at + 1]! - ZERO;
  return tens >>> 0 <= 9 && ones >>> 0 <= 9 ? tens * 10 + ones : NOT_DIGITS;
}

/** The epoch day of a date whose year is at `at`, or NaN if there is no such date. */
export function readDay(bytes: Uint8Array, at: number, month: number, day: number): number {
  const year = readPair(bytes, at) * 100 + readPair(bytes, at + 2);
  if (year > 9999 || month < 1 || month > 12 || day < 1) return NaN;
  return day <= 28 || day <= daysInMonth(year, month) ? toEpochDay(year, month, day) : NaN;
}

/** The epoch day of `2024-03-10`, or NaN. */
export function readIsoDay(bytes: Uint8Array, at: number): number {
  if (bytes[at + 4] !== HYPHEN || bytes[at + 7] !== HYPHEN) return NaN;
  return readDay(bytes, at, readPair(bytes, at + 5), readPair(bytes, at + 8));
}

/** The seconds of `mm:ss`, or -1. */
export function readMinutes(bytes: Uint8Array, at: number): number {
  const minute = readPair(bytes, at);
  const second = readPair(bytes, at + 3);
  return minute <= 59 && second <= 59 && bytes[at + 2] === COLON ? minute * 60 + second : -1;
}

/** The seconds of `hh:mm:ss`, or -1. */
export function readClock(bytes: Uint8Array, at: number): number {
  const hour = readPair(bytes, at);
  const rest = readMinutes(bytes, at + 3);
  return hour <= 23 && rest >= 0 && bytes[at + 2] === COLON ? hour * 3600 + rest : -1;
}
