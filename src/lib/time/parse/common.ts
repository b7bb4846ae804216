import { DAY_SECONDS, weekdayOf } from '../calendar.js';
import { type Codes, makeCodes, readClock, readDay, readIsoDay, readPair, toCodes } from '../codes.js';
import { MONTH_NAMES, WEEKDAY_NAMES } from '../names.js';
import { CalendarDate } from '../values/calendar-date.js';
import { DateTime } from '../values/date-time.js';
import { fixedZone } from '../zones/fixed.js';

/*
 * The quick reader for the forms of nearly every line in a stream. It takes no other text, valid or not, which the
 * general readers then judge. So it never refuses, and must agree with those where it accepts.
 */

const SPACE = 0x20;
const PLUS = 0x2b;
const COMMA = 0x2c;
const HYPHEN = 0x2d;
const DOT = 0x2e;
const SLASH = 0x2f;
const ZERO = 0x30;
const COLON = 0x3a;
const LETTER_T = 0x54;
const LETTER_Z = 0x5a;

const LONGEST_FORM = 64;

/** Compares the first three letters. */
function isNameAt(bytes: Uint8Array, at: number, name: string): boolean {
  return (
    bytes[at] === name.charCodeAt(0) &&
    bytes[at + 1] === name.charCodeAt(1) &&
    bytes[at + 2] === name.charCodeAt(2)
  );
}

/** Reads `2024-03-10`, `2024-03-10T12:00:00.5+01:00`, and the dates of RFC 2822, HTTP and Apache. */
export class CommonForm {
  /** Of the time that was last read. A stream need make no value of it. */
  wall = 0;
  microsecond = 0;
  offset = 0;
  hasClock = false;
  hasOffset = false;

  /** Returns where the time that starts here ends, or -1. It is that time only if nothing more of it follows. */
  read(bytes: Uint8Array, start: number): number {
    const epochDay = readIsoDay(bytes, start);
    if (Number.isNaN(epochDay)) return this.#readDayFirst(bytes, start);
    const separator = bytes[start + 10];
    if (separator === LETTER_T || separator === SPACE)
      return this.#readFromClock(bytes, start + 11, epochDay);
    this.wall = epochDay * DAY_SECONDS;
    this.hasClock = this.hasOffset = false;
    return start + 10;
  }

  toValue(): CalendarDate | DateTime {
    const { wall, microsecond, offset } = this;
    if (!this.hasClock) return CalendarDate.fromEpochDay(wall / DAY_SECONDS);
    return this.hasOffset
      ? DateTime.fromInstant(wall - offset, microsecond, fixedZone(offset))
      : DateTime.fromWall(wall, microsecond);
  }

  #readDayFirst(bytes: Uint8Array, start: number): number {
    const hasWeekday = bytes[start + 3] === COMMA && bytes[start + 4] === SPACE;
    const at = hasWeekday ? start + 5 : start;
    const hasAt = (place: number, other: number): boolean => bytes[place] === SPACE || bytes[place] === other;
    if (!hasAt(at + 2, SLASH) || !hasAt(at + 6, SLASH) || !hasAt(at + 11, COLON)) return -1;
    const month = MONTH_NAMES.findIndex((name) => isNameAt(bytes, at + 3, name)) + 1;
    const epochDay = readDay(bytes, at + 7, month, readPair(bytes, at));
    if (Number.isNaN(epochDay)) return -1;
    if (hasWeekday && !isNameAt(bytes, start, WEEKDAY_NAMES[weekdayOf(epochDay) - 1]!)) return -1;
    return this.#readFromClock(bytes, at + 12, epochDay);
  }

  /** Reads `hh:mm:ss`, a fraction and a zone. */
  #readFromClock(bytes: Uint8Array, start: number, epochDay: number): number {
    const seconds = readClock(bytes, start);
    if (seconds < 0) return -1;
    let at = start + 8;
    let microsecond = 0;
    if (bytes[at] === DOT || bytes[at] === COMMA) {
      for (let weight = 100_000, digit; (digit = bytes[++at]! - ZERO) >>> 0 <= 9; weight = (weight / 10) | 0)
        microsecond += digit * weight;
      if (at === start + 9) return -1;
    }
    this.wall = epochDay * DAY_SECONDS + seconds;
    this.microsecond = microsecond;
    this.hasClock = true;
    const end = this.#readZone(bytes, bytes[at] === SPACE ? at + 1 : at);
    this.hasOffset = end >= 0;
    return end >= 0 ? end : at;
  }

  /** Reads `Z`, `GMT`, `±hh:mm` or `±hhmm`. */
  #readZone(bytes: Uint8Array, at: number): number {
    const mark = bytes[at];
    this.offset = 0;
    if (mark === LETTER_Z) return at + 1;
    if (mark !== PLUS && mark !== HYPHEN) return mark! > ZERO && isNameAt(bytes, at, 'GMT') ? at + 3 : -1;
    const end = bytes[at + 3] === COLON ? at + 6 : at + 5;
    const hours = readPair(bytes, at + 1);
    const minutes = readPair(bytes, end - 2);
    if (hours > 23 || minutes > 59) return -1;
    const size = hours * 3600 + minutes * 60;
    this.offset = mark === PLUS ? size : 0 - size;
    return end;
  }
}

let scratch: { form: CommonForm; codes: Codes } | undefined;

/** The value of a text that is in one of {@link CommonForm}'s forms, and is nothing else. */
export function readCommonForm(text: string): CalendarDate | DateTime | undefined {
  if (text.length < 10 || text.length > LONGEST_FORM) return undefined;
  const { form, codes } = (scratch ??= { form: new CommonForm(), codes: makeCodes(LONGEST_FORM) });
  return form.read(toCodes(text, codes).bytes, 0) === text.length ? form.toValue() : undefined;
}
