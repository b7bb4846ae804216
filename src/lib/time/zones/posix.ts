import { DAY_SECONDS, daysInMonth, isLeapYear, modulo, toEpochDay, weekdayOf, yearAt } from '../calendar.js';
import { FixedZone } from './fixed.js';
import { TimeZone, type ZoneState } from './zone.js';

/** The wall time of a yearly change. */
type Change = (year: number) => number;

const NAME = '([A-Za-z]{3,}|<[A-Za-z0-9+-]{3,}>)';
const CLOCK = '([+-]?\\d{1,3}(?::[0-5]?\\d){0,2})';
const CHANGE = `,(J?\\d{1,3}|M\\d\\d?\\.[1-5]\\.[0-6])(?:/${CLOCK})?`;
const SYNTAX = `^${NAME}${CLOCK}(?:${NAME}${CLOCK}?(?:${CHANGE}${CHANGE})?)?$`;

class PosixZone extends TimeZone {
  readonly #standard: ZoneState;
  readonly #summer: ZoneState;
  readonly #start: Change;
  readonly #end: Change;
  readonly #years = new Map<number, readonly [start: number, end: number]>();

  constructor(id: string, standard: ZoneState, summer: ZoneState, start: Change, end: Change) {
    super(id);
    this.#standard = standard;
    this.#summer = summer;
    this.#start = start;
    this.#end = end;
  }

  stateAt(seconds: number): ZoneState {
    const year = yearAt(seconds + this.#standard.offset);
    let changes = this.#years.get(year);
    if (!changes) {
      changes = [this.#start(year) - this.#standard.offset, this.#end(year) - this.#summer.offset];
      this.#years.set(year, changes);
    }
    const [started, ended] = [seconds >= changes[0], seconds >= changes[1]];
    // South of the equator, summer spans New Year.
    return (changes[0] <= changes[1] ? started && !ended : started || !ended) ? this.#summer : this.#standard;
  }
}

function parseClock(text: string): number {
  const [hours = 0, minutes = 0, seconds = 0] = text.split(':').map((part) => Math.abs(Number(part)));
  return (text.startsWith('-') ? -1 : 1) * (hours * 3600 + minutes * 60 + seconds);
}

/** `Mm.w.d` is a weekday of a month, `Jn` a day that never counts 29 February, and `n` one that does, from 0. */
function parseDay(text: string): ((year: number) => number) | undefined {
  const [first = 0, week = 0, weekday = 0] = text.replace(/^[JM]/, '').split('.').map(Number);
  if (text.startsWith('M')) {
    if (first < 1 || first > 12) return undefined;
    return (year) => {
      const start = toEpochDay(year, first, 1);
      const offset = modulo(weekday - weekdayOf(start), 7) + (week - 1) * 7;
      return start + (offset < daysInMonth(year, first) ? offset : offset - 7);
    };
  }
  if (first > 365 || text === 'J0') return undefined;
  const skipsLeapDay = text.startsWith('J');
  return (year) => toEpochDay(year, 1, first + Number(!skipsLeapDay || (first >= 60 && isLeapYear(year))));
}

function parseChange(dayText: string, clockText = '2'): Change | undefined {
  const [day, clock] = [parseDay(dayText), parseClock(clockText)];
  return day && Math.abs(clock) < 168 * 3600 ? (year) => day(year) * DAY_SECONDS + clock : undefined;
}

/** Reads a POSIX `TZ` string such as `CET-1CEST,M3.5.0,M10.5.0/3`, whose offsets count west of UTC. */
export function parsePosixZone(text: string): TimeZone | undefined {
  const match = new RegExp(SYNTAX).exec(text);
  if (!match) return undefined;
  // Without dates, the C library takes those of the United States.
  const [
    ,
    name,
    clock,
    summerName,
    summerClock,
    startDay = 'M3.2.0',
    startClock,
    endDay = 'M11.1.0',
    endClock,
  ] = match;
  const offset = 0 - parseClock(clock!);
  const summerOffset = summerClock ? 0 - parseClock(summerClock) : offset + 3600;
  if (Math.abs(offset) >= 25 * 3600 || Math.abs(summerOffset) >= 26 * 3600) return undefined;

  const standard = { offset, dst: 0, abbreviation: name!.replace(/[<>]/g, '') };
  if (!summerName) return new FixedZone(text, standard);
  const summer = {
    offset: summerOffset,
    dst: summerOffset - offset,
    abbreviation: summerName.replace(/[<>]/g, ''),
  };
  const [start, end] = [parseChange(startDay, startClock), parseChange(endDay, endClock)];
  return start && end && new PosixZone(text, standard, summer, start, end);
}
