import { DAY_SECONDS } from '../calendar.js';
import { type Codes, makeCodes, readClock, readIsoDay, readMinutes, toCodes } from '../codes.js';
import { CLOSING } from '../parse/grammar/compile.js';
import type { DateTime } from '../values/date-time.js';
import { FixedZone } from '../zones/fixed.js';
import type { TimeZone } from '../zones/zone.js';
import type { Block } from './blocks.js';

const SPACE = 0x20;
const ZERO = 0x30;
const LETTER_A = 0x61;
const LONG_WORD = 6;
const STEADY_DAYS = [0, 1, 3];
const ISO_HEAD = /^\d{4}-\d\d-\d\d[T ]$/;

const CLOCK = /(?<!\d)(\d\d?):(\d\d):(\d\d)(?:([.,:])(\d+))?(?![\d:])/;

/** Of each digit of a fraction: the first six in microseconds, and the rest in picoseconds. */
const WEIGHTS = [100_000, 10_000, 1000, 100, 10, 1, 100_000, 10_000, 1000, 100, 10, 1];

/** Enough for the levels of a log. */
const KEPT_CLOSINGS = 6;

/** ASCII text that is compared four bytes at a time. */
class Literal {
  readonly length: number;
  readonly #words: Int32Array;
  /** The bits of the last word that count. */
  readonly #mask: number;

  constructor(text: string) {
    const { view } = toCodes(text, makeCodes(text.length));
    this.length = text.length;
    this.#words = Int32Array.from({ length: (text.length >> 2) + 1 }, (_, index) =>
      view.getInt32(4 * index, true),
    );
    this.#mask = (1 << (8 * (text.length & 3))) - 1;
  }

  isAt(view: DataView, at: number): boolean {
    const words = this.#words;
    const last = words.length - 1;
    for (let index = 0; index < last; index++, at += 4)
      if (view.getInt32(at, true) !== words[index]) return false;
    return (view.getInt32(at, true) & this.#mask) === words[last];
  }
}

/** A space and a word in small letters that has a digit or six letters, as no word in a timestamp has. */
function isPlainWord(bytes: Uint8Array, start: number): boolean {
  if (bytes[start] !== SPACE) return false;
  let at = start + 1;
  while (at <= start + LONG_WORD && (bytes[at]! - LETTER_A) >>> 0 < 26) at++;
  return at > start + LONG_WORD || (at > start + 1 && (bytes[at]! - ZERO) >>> 0 <= 9);
}

/** The offset that a zone keeps from two days before a wall time to three days after, if it keeps one. */
function steadyOffset(zone: TimeZone, wall: number): number | undefined {
  if (zone instanceof FixedZone) return zone.state.offset;
  const { offset } = zone.stateAt(wall - 2 * DAY_SECONDS);
  for (const days of STEADY_DAYS)
    if (zone.stateAt(wall + days * DAY_SECONDS).offset !== offset) return undefined;
  return offset;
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
  /** It ends in a number such as `-10`, which may yet prove to be a column. */
  hasLooseOffset = false;
  /** The text before the digits that may change, and after them. */
  #head: Literal | undefined;
  #tail = new Literal('');
  /** After a date in ISO's form, the code of the separator. Any other date may then stand for it. */
  #afterIsoDate = 0;
  /** The day at which `#steadyZone` was last found to keep its offset. */
  #steadyDay = 0;
  #steadyZone!: TimeZone;
  /** With `am` or `pm`, the hour is part of the head. */
  #readsHour = false;
  /** The wall time at which those digits are all zero. */
  #base = 0;
  #point = 0;
  /** The number of digits after a comma or colon, which take only some lengths. */
  #digits = 0;
  /** What has followed the timestamps, and cannot be a part of one. */
  #closings: Literal[] = [];
  readonly #endsGrammar: boolean;

  /** @param endsGrammar The timestamps are in the grammar's forms, and not those of a given pattern. */
  constructor(endsGrammar: boolean) {
    this.#endsGrammar = endsGrammar;
  }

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
    this.#readsHour = hour.length === 2 && Number(hour) === time.hour && !/^\s*[ap]\.? ?m/i.test(tail);
    const head = stamp.slice(0, this.#readsHour ? match.index : match.index + hour.length + 1);
    this.#head = new Literal(head);
    this.#tail = new Literal(tail);
    // An abbreviation may be the reading zone's own in one season and another zone's in the next.
    this.#afterIsoDate = ISO_HEAD.test(head) && !/[A-Za-z]{2}/.test(tail) ? head.charCodeAt(10) : 0;
    this.#steadyDay = time.epochDay;
    this.#steadyZone = zone;
    this.hasLooseOffset = / [+-]1\d$/.test(tail);
    this.#base = time.wall - (this.#readsHour ? time.secondOfDay : time.secondOfDay % 3600);
    this.#point = point.charCodeAt(0);
    this.#digits = point === '.' ? 0 : fraction.length;
    this.zone = time.zone;
    this.offset = offset;
  }

  /** Reads text that is like the timestamp remembered, and returns where that ends. For any other it returns 0. */
  match({ bytes, view }: Codes, start: number): number {
    const head = this.#head;
    if (head === undefined) return 0;
    let base = this.#base;
    if (this.#afterIsoDate !== 0) {
      const epochDay = readIsoDay(bytes, start);
      if (
        bytes[start + 10] !== this.#afterIsoDate ||
        (epochDay !== this.#steadyDay && !this.#moveTo(epochDay))
      )
        return 0;
      base = epochDay * DAY_SECONDS;
    } else if (!head.isAt(view, start)) return 0;
    let at = start + head.length;
    const seconds = this.#readsHour ? readClock(bytes, at) : readMinutes(bytes, at);
    if (seconds < 0) return 0;
    at += this.#readsHour ? 8 : 5;
    this.wall = base + seconds;
    this.microsecond = this.excess = 0;
    if (bytes[at] === this.#point && (at = this.#readFraction(bytes, at + 1)) === 0) return 0;
    const tail = this.#tail;
    return tail.isAt(view, at) ? at + tail.length : 0;
  }

  /** Whether what stands at a place is known to end a timestamp, so that the grammar need not be asked. */
  isClosedAt({ bytes, view }: Codes, block: Block, at: number): boolean {
    if (this.#endsGrammar && isPlainWord(bytes, at)) return true;
    const closings = this.#closings;
    for (let index = 0; index < closings.length; index++) if (closings[index]!.isAt(view, at)) return true;
    return this.#endsGrammar && this.learnClosing(block.text, at);
  }

  /** Returns whether a closing stands there. After a given pattern, call it only where that has ended. */
  learnClosing(text: string, at: number): boolean {
    CLOSING.lastIndex = at;
    if (!CLOSING.test(text)) return false;
    if (this.#closings.length < KEPT_CLOSINGS)
      this.#closings.push(new Literal(text.slice(at, CLOSING.lastIndex)));
    return true;
  }

  #moveTo(epochDay: number): boolean {
    if (Number.isNaN(epochDay)) return false;
    const offset = steadyOffset(this.#steadyZone, epochDay * DAY_SECONDS + DAY_SECONDS / 2);
    if (offset === undefined) return false;
    this.#steadyDay = epochDay;
    this.offset = offset;
    return true;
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
