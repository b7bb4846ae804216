import { DAY_SECONDS } from '../calendar.js';
import { CLOSING } from '../parse/grammar/compile.js';
import type { DateTime } from '../values/date-time.js';
import type { TimeZone } from '../zones/zone.js';

const ZERO = 0x30;
const COLON = 0x3a;

const CLOCK = /(?<!\d)(\d\d?):(\d\d):(\d\d)(?:([.,:])(\d+))?(?![\d:])/;

/** Of each digit of a fraction: the first six in microseconds, and the rest in picoseconds. */
const WEIGHTS = [100_000, 10_000, 1000, 100, 10, 1, 100_000, 10_000, 1000, 100, 10, 1];

/** Beyond every limit of a clock's field. */
const NOT_DIGITS = 99;
/** Enough for the levels of a log. */
const KEPT_CLOSINGS = 6;
const CLOSING_TRIES = 50;

function readPair(codes: Uint8Array, at: number): number {
  const tens = codes[at]! - ZERO;
  const ones = codes[at + 1]! - ZERO;
  return tens >>> 0 <= 9 && ones >>> 0 <= 9 ? tens * 10 + ones : NOT_DIGITS;
}

function hasAt(codes: Uint8Array, at: number, part: Uint8Array): boolean {
  for (let index = 0; index < part.length; index++) if (codes[at + index] !== part[index]) return false;
  return true;
}

const toCodes = (text: string): Uint8Array => Buffer.from(text, 'latin1');

/** The offset that a zone keeps from two days before a wall time to three days after, if it keeps one. */
function steadyOffset(zone: TimeZone, wall: number): number | undefined {
  const { offset } = zone.stateAt(wall - 2 * DAY_SECONDS);
  return [0, 1, 3].every((days) => zone.stateAt(wall + days * DAY_SECONDS).offset === offset)
    ? offset
    : undefined;
}

/**
 * The quick reader for logs in any form. A line's timestamp mostly differs from the last only in its clock, so
 * this takes the date and the zone from what the general reader made of that one.
 */
export class RecentStamp {
  /** Of the timestamp that was last matched: its wall time, and the picoseconds beyond its microsecond. */
  wall = 0;
  microsecond = 0;
  excess = 0;
  /** The zone that it names. */
  zone: TimeZone | undefined;
  /** That zone's offset, or the reading zone's. */
  offset = 0;
  /** The text before the digits that may change, and after them. */
  #head: Uint8Array | undefined;
  #tail = toCodes('');
  /** With `am` or `pm`, the hour is part of the head. */
  #readsHour = false;
  /** The wall time at which those digits are all zero. */
  #base = 0;
  #point = 0;
  /** The number of digits after a comma or colon, which take only some lengths. */
  #digits = 0;
  /** What has followed the timestamps, and cannot be a part of one. */
  #closings: Uint8Array[] = [];
  #tries = 0;

  forget(): void {
    this.#head = undefined;
  }

  /** Around a change of the clocks nothing is remembered, since each line needs a decision of its own. */
  remember(stamp: string, time: DateTime, zone: TimeZone): void {
    this.forget();
    const match = CLOCK.exec(stamp);
    const offset = steadyOffset(zone, time.wall);
    if (!match || offset === undefined) return;
    const [clock, hour = '', minute, second, point = '.', fraction = ''] = match;
    if (Number(minute) !== time.minute || Number(second) !== time.second || hour === '24') return;
    const tail = stamp.slice(match.index + clock.length);
    this.#readsHour = hour.length === 2 && Number(hour) === time.hour && !/^\s*[ap]\.?m/i.test(tail);
    this.#head = toCodes(stamp.slice(0, this.#readsHour ? match.index : match.index + hour.length + 1));
    this.#tail = toCodes(tail);
    this.#base = time.wall - (this.#readsHour ? time.secondOfDay : time.secondOfDay % 3600);
    this.#point = point.charCodeAt(0);
    this.#digits = point === '.' ? 0 : fraction.length;
    this.zone = time.zone;
    this.offset = offset;
  }

  /** Reads text that is like the timestamp remembered, and returns where that ends. For any other it returns 0. */
  match(codes: Uint8Array, start: number): number {
    const head = this.#head;
    if (head === undefined || !hasAt(codes, start, head)) return 0;
    let at = start + head.length;
    let hour = 0;
    if (this.#readsHour) {
      if ((hour = readPair(codes, at)) > 23 || codes[at + 2] !== COLON) return 0;
      at += 3;
    }
    const minute = readPair(codes, at);
    const second = readPair(codes, at + 3);
    if (minute > 59 || second > 59 || codes[at + 2] !== COLON) return 0;
    this.wall = this.#base + hour * 3600 + minute * 60 + second;
    this.microsecond = this.excess = 0;
    at += 5;
    if (codes[at] === this.#point && (at = this.#readFraction(codes, at + 1)) === 0) return 0;
    return hasAt(codes, at, this.#tail) ? at + this.#tail.length : 0;
  }

  /** Whether what stands at a place is known to end a timestamp, so that the grammar need not be asked. */
  isClosedAt(codes: Uint8Array, at: number): boolean {
    const closings = this.#closings;
    for (let index = 0; index < closings.length; index++) if (hasAt(codes, at, closings[index]!)) return true;
    return false;
  }

  learnClosing(text: string, at: number): void {
    if (this.#closings.length >= KEPT_CLOSINGS || ++this.#tries > CLOSING_TRIES) return;
    CLOSING.lastIndex = at;
    const closing = CLOSING.exec(text)?.[0];
    if (closing) this.#closings.push(toCodes(closing));
  }

  #readFraction(codes: Uint8Array, start: number): number {
    let place = 0;
    for (let digit; (digit = codes[start + place]! - ZERO) >>> 0 <= 9 && place < WEIGHTS.length; place++) {
      if (place < 6) this.microsecond += digit * WEIGHTS[place]!;
      else this.excess += digit * WEIGHTS[place]!;
    }
    return place > 0 && place === (this.#digits || place) ? start + place : 0;
  }
}
