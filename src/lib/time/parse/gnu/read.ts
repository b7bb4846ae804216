import {
  checkClock,
  checkDate,
  checkEpochDay,
  DAY_SECONDS,
  modulo,
  moveEpochDay,
  weekdayOf,
} from '../../calendar.js';
import { InvalidTimeError, quote } from '../../errors.js';
import { DateTime } from '../../values/date-time.js';
import type { TimeValue } from '../../values/kinds.js';
import { getZone, toZone } from '../../zones/find.js';
import { parsePosixZone } from '../../zones/posix.js';
import { resolveWall } from '../../zones/resolve.js';
import type { TimeZone } from '../../zones/zone.js';
import { applyReader } from '../any.js';
import { currentTime, type Reader, type ReadingContext } from '../parts.js';
import { type Items, readItems } from './items.js';
import { tokenize } from './tokens.js';

/*
 * What `date -d` and `touch -d` read, with the meaning that GNU gives it where ours differs: `03/04/2024` is in
 * March, `today` has a time of day, and a month after 31 January is in March.
 */

const QUARTER_SECONDS = 90 * DAY_SECONDS;

/** The abbreviations that a zone uses in the coming year, and whether each is that of its summer. */
function listAbbreviations({ zone, position }: DateTime): Map<string, boolean> {
  const states = [3, 2, 1, 0].map((quarters) => zone!.stateAt(position + quarters * QUARTER_SECONDS));
  return new Map(states.map(({ abbreviation, dst }) => [abbreviation, dst !== 0]));
}

/**
 * As the C library's `mktime`. In a repeated hour it finds the pass that is nearer to `guess`, an offset. Told
 * whether the time is daylight time, it believes that even where the zone does not.
 */
function makeTime(zone: TimeZone, wall: number, guess: number, isDst: boolean | undefined): number {
  const seconds = resolveWall(zone, wall, 'compatible', zone.stateAt(wall - guess).offset);
  if (isDst === undefined) return seconds;
  for (let weeks = 0; weeks <= 52; weeks++) {
    const around = [-weeks, weeks].map((count) => zone.stateAt(seconds + count * 7 * DAY_SECONDS));
    const state = around.find(({ dst }) => (dst !== 0) === isDst);
    if (state) return wall - state.offset;
  }
  return seconds;
}

/** The wall time that the items start from, before any weekday or shift. */
function startOf({ date, clock, weekday, shift }: Items, now: DateTime): [wall: number, nanos: number] {
  const day = date ? checkDate(date.year ?? now.year, date.month, date.day) : now.epochDay;
  if (clock) return [day * DAY_SECONDS + checkClock(clock.hour, clock.minute, clock.second, 0), clock.nanos];
  return shift && !date && !weekday ? [now.wall, now.microsecond * 1000] : [day * DAY_SECONDS, 0];
}

function daysToWeekday(wall: number, { ordinal, number }: NonNullable<Items['weekday']>): number {
  const ahead = modulo(number - weekdayOf(Math.floor(wall / DAY_SECONDS)), 7);
  return ahead + 7 * (ordinal > 0 && ahead > 0 ? ordinal - 1 : ordinal);
}

/** Days beyond the end of a month run on into the next. */
function shiftWall(wall: number, months: number, days: number): number {
  const { epochDay, day, secondOfDay } = DateTime.fromWall(wall, 0);
  const moved = moveEpochDay(epochDay - day + 1, months, day - 1 + days);
  checkEpochDay(moved);
  return moved * DAY_SECONDS + secondOfDay;
}

function resolveItems(items: Items, now: DateTime): [seconds: number, nanos: number] {
  const { date, clock, weekday, zone: named, shift } = items;
  const zone = now.zone!;
  const offset = named && 'offset' in named ? named.offset : undefined;
  const isDst = named && 'isDst' in named ? named.isDst : date || clock || weekday ? undefined : now.isDst;
  const [start, nanos] = startOf(items, now);

  let [wall, seconds] = [start, offset === undefined ? makeTime(zone, start, 0, isDst) : start - offset];
  const offsetNow = (): number => zone.stateAt(seconds).offset;
  if (offset === undefined && seconds + offsetNow() !== wall)
    throw new InvalidTimeError(`the clocks of ${zone.id} do not show it`);
  const move = (months: number, days: number, dst: boolean | undefined): void => {
    wall = shiftWall(wall, months, days);
    const local = makeTime(zone, wall, offsetNow(), dst);
    // The calendar moves on the reading zone's clocks even if another zone is named.
    seconds = offset === undefined ? local : local + zone.stateAt(local).offset - offset;
  };
  if (weekday && !date) move(0, daysToWeekday(wall, weekday), undefined);
  if (shift && (shift.year || shift.month || shift.day))
    move(shift.year * 12 + shift.month, shift.day, isDst);
  return [seconds + (shift?.second ?? 0), nanos + (shift?.nanos ?? 0)];
}

const readGnu: Reader = (typed, context) => {
  const [, name, text = ''] = /^(?:TZ="([^"]*)")?(.*)$/s.exec(typed)!;
  const fromZone = name === undefined ? context.fromZone : (parsePosixZone(name) ?? getZone(name || 'UTC'));
  const now = currentTime({ ...context, fromZone });
  const tokens = tokenize(text, listAbbreviations(now));

  let instant: [seconds: number, nanos: number];
  if (/^@[nsfg]$/.test(tokens.map(({ kind }) => kind).join(''))) {
    instant = [tokens[1]!.value, tokens[1]!.nanos ?? 0];
  } else {
    const items = readItems(tokens);
    if (!items) return undefined;
    instant = resolveItems(items, now);
  }
  const micros = BigInt(instant[0]) * 1_000_000n + BigInt(Math.floor(instant[1] / 1000));
  return DateTime.fromUnixMicroseconds(micros, toZone(context.fromZone ?? 'local'));
};

export function parseGnuTime(text: string, context: ReadingContext = {}): TimeValue {
  const value = applyReader(readGnu, text, context);
  if (value) return value;
  throw new InvalidTimeError(`${quote(text)} is not a date as GNU's tools read them`, {
    hint: "write it as '2024-03-10 12:00', @SECONDS, 'next friday' or '3 days ago'",
  });
}
