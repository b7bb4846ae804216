import { DateTime } from '../values/date-time.js';
import type { TimeValue } from '../values/kinds.js';
import { FixedZone } from '../zones/fixed.js';
import { isRepeated } from '../zones/resolve.js';
import type { TimeZone } from '../zones/zone.js';

const ZERO = 0x30;
const COLON = 0x3a;
const POINTS = [0x2e, 0x2c, COLON];

/** Of each digit of a fraction: the first six in microseconds, and the rest in picoseconds. */
const WEIGHTS = [100_000, 10_000, 1000, 100, 10, 1, 100_000, 10_000, 1000, 100, 10, 1];

const CLOCK = /(?<!\d)(\d\d?):(\d\d):(\d\d)(?:[.,:]\d+)?(?![\d:])/;

/** Beyond every limit of a clock's field. */
const NOT_DIGITS = 99;

function readPair(codes: Uint8Array, at: number): number {
  const tens = codes[at]! - ZERO;
  const ones = codes[at + 1]! - ZERO;
  return tens >>> 0 <= 9 && ones >>> 0 <= 9 ? tens * 10 + ones : NOT_DIGITS;
}

function hasAt(codes: Uint8Array, at: number, part: Uint8Array): boolean {
  for (let index = 0; index < part.length; index++) if (codes[at + index] !== part[index]) return false;
  return true;
}

/**
 * The quick reader for logs in any form. A line's timestamp mostly differs from the last only in its clock, so
 * it takes the date and the zone from what the general reader made of that one.
 */
export class RecentStamp {
  /** The picoseconds that the last one read had beyond its microsecond. */
  excess = 0;
  /** The text before the digits that may change, and after them. */
  #head: Uint8Array | undefined;
  #tail: Uint8Array = new Uint8Array();
  /** With `am` or `pm`, the hour is part of the head. */
  #readsHour = false;
  /** The wall time at which those digits are all zero. */
  #base = 0;
  #zone: TimeZone | undefined;
  #offset = 0;

  forget(): void {
    this.#head = undefined;
  }

  remember(stamp: string, value: TimeValue): void {
    this.forget();
    const match = CLOCK.exec(stamp);
    if (!match || value.kind !== 'datetime') return;
    const [clock, hour = '', minute, second] = match;
    if (Number(minute) !== value.minute || Number(second) !== value.second || hour === '24') return;
    const tail = stamp.slice(match.index + clock.length);
    this.#tail = Buffer.from(tail, 'latin1');
    this.#readsHour = hour.length === 2 && Number(hour) === value.hour && !/^\s*[ap]\.?m\b/i.test(tail);
    this.#head = Buffer.from(
      stamp.slice(0, this.#readsHour ? match.index : match.index + hour.length + 1),
      'latin1',
    );
    this.#base = value.wall - (this.#readsHour ? value.secondOfDay : value.secondOfDay % 3600);
    this.#zone = value.zone;
    this.#offset = value.state?.offset ?? 0;
  }

  /** Returns nothing unless the text is like the one remembered. */
  read(codes: Uint8Array, start: number, end: number): DateTime | undefined {
    const head = this.#head;
    const clockEnd = end - this.#tail.length;
    if (head === undefined || !hasAt(codes, start, head) || !hasAt(codes, clockEnd, this.#tail))
      return undefined;
    let at = start + head.length;
    let hour = 0;
    if (this.#readsHour) {
      if ((hour = readPair(codes, at)) > 23 || codes[at + 2] !== COLON) return undefined;
      at += 3;
    }
    const minute = readPair(codes, at);
    const second = readPair(codes, at + 3);
    if (minute > 59 || second > 59 || codes[at + 2] !== COLON || (at += 5) > clockEnd) return undefined;

    let microsecond = 0;
    this.excess = 0;
    if (at < clockEnd && !POINTS.includes(codes[at++]!)) return undefined;
    for (let place = 0; at < clockEnd; place++) {
      const digit = codes[at++]! - ZERO;
      if (digit >>> 0 > 9) return undefined;
      if (place < 6) microsecond += digit * WEIGHTS[place]!;
      else if (place < WEIGHTS.length) this.excess += digit * WEIGHTS[place]!;
    }
    return this.#place(this.#base + hour * 3600 + minute * 60 + second, microsecond);
  }

  #place(wall: number, microsecond: number): DateTime | undefined {
    const zone = this.#zone;
    if (!zone) return DateTime.fromWall(wall, microsecond);
    const time = DateTime.fromInstant(wall - this.#offset, microsecond, zone);
    return zone instanceof FixedZone || (time.wall === wall && !isRepeated(zone, wall)) ? time : undefined;
  }
}
