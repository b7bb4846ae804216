import { DateTime } from '../values/date-time.js';
import type { TimeValue } from '../values/kinds.js';
import { FixedZone } from '../zones/fixed.js';
import { isRepeated } from '../zones/resolve.js';
import type { TimeZone } from '../zones/zone.js';

const ZERO = 0x30;
const COLON = 0x3a;

const CLOCK = /(?<!\d)(\d\d?):(\d\d):(\d\d)(?:[.,:]\d+)?(?![\d:])/;

/** Beyond every limit of a clock's field. */
const NOT_DIGITS = 99;

function readPair(text: string, at: number): number {
  const tens = text.charCodeAt(at) - ZERO;
  const ones = text.charCodeAt(at + 1) - ZERO;
  return tens >>> 0 <= 9 && ones >>> 0 <= 9 ? tens * 10 + ones : NOT_DIGITS;
}

function hasAt(text: string, at: number, part: string): boolean {
  for (let index = 0; index < part.length; index++)
    if (text.charCodeAt(at + index) !== part.charCodeAt(index)) return false;
  return true;
}

/**
 * The quick reader for logs in any form. A line's timestamp mostly differs from the last only in its clock, so
 * it takes the date and the zone from what the general reader made of that one.
 */
export class RecentStamp {
  /** What the last one read had beyond its microsecond, as a fraction of one. */
  excess = 0;
  /** The text before the digits that may change, and after them. */
  #head: string | undefined;
  #tail = '';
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
    this.#tail = stamp.slice(match.index + clock.length);
    this.#readsHour = hour.length === 2 && Number(hour) === value.hour && !/^\s*[ap]\.?m\b/i.test(this.#tail);
    this.#head = stamp.slice(0, this.#readsHour ? match.index : match.index + hour.length + 1);
    this.#base = value.wall - (this.#readsHour ? value.secondOfDay : value.secondOfDay % 3600);
    this.#zone = value.zone;
    this.#offset = value.state?.offset ?? 0;
  }

  /** Returns nothing unless the text is like the one remembered. */
  read(text: string, start: number, end: number): DateTime | undefined {
    const head = this.#head;
    const clockEnd = end - this.#tail.length;
    if (head === undefined || !hasAt(text, start, head) || !hasAt(text, clockEnd, this.#tail))
      return undefined;
    let at = start + head.length;
    let hour = 0;
    if (this.#readsHour) {
      if ((hour = readPair(text, at)) > 23 || text.charCodeAt(at + 2) !== COLON) return undefined;
      at += 3;
    }
    const minute = readPair(text, at);
    const second = readPair(text, at + 3);
    if (minute > 59 || second > 59 || text.charCodeAt(at + 2) !== COLON || (at += 5) > clockEnd)
      return undefined;

    let microsecond = 0;
    this.excess = 0;
    if (at < clockEnd && !'.,:'.includes(text[at++]!)) return undefined;
    for (let weight = 100_000; at < clockEnd; weight /= 10) {
      const digit = text.charCodeAt(at++) - ZERO;
      if (digit >>> 0 > 9) return undefined;
      if (weight >= 1) microsecond += digit * weight;
      else this.excess += digit * weight;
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
