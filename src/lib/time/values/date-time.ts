import { checkFieldNames } from '../arguments.js';
import {
  checkClock,
  checkDate,
  checkEpochDay,
  DAY_SECONDS,
  moveEpochDay,
  SECOND_MICROS,
} from '../calendar.js';
import { readClock } from '../clock.js';
import { writeIsoDateTime } from '../format/iso.js';
import { render } from '../format/writer.js';
import { roundRatio, scaleRatio, toRatio } from '../ratio.js';
import { toZone, type ZoneLike } from '../zones/find.js';
import { utcZone } from '../zones/fixed.js';
import { type Disambiguation, type ResolveOptions, resolveWall } from '../zones/resolve.js';
import type { TimeZone, ZoneState } from '../zones/zone.js';
import { CalendarDate, type DateFields } from './calendar-date.js';
import { Dated } from './dated.js';
import { Duration } from './duration.js';
import { type Amount, Period } from './period.js';
import { type ClockFields, TimeOfDay, type ZoneField } from './time-of-day.js';
import { hashCounts, type Order, orderOf } from './value.js';
import { checkSameZoning, durationOfSeconds, throwZoneless } from './zoning.js';

export type DateTimeFields = DateFields & Partial<ClockFields> & ZoneField;

/** The FILETIME of 1970-01-01, in its ticks of 100 ns. */
const EPOCH_FILETIME = 116_444_736_000_000_000n;

/**
 * A date and a time of day. With a zone it is an instant; without, only what a clock on the wall shows.
 *
 * @example
 * const noon = DateTime.of({ year: 2024, month: 3, day: 9, hour: 12, zone: 'America/New_York' });
 * noon.add({ days: 1 }); // 2024-03-10T12:00:00-04:00, which is 23 hours later
 */
export class DateTime extends Dated {
  readonly #epochDay: number;
  readonly #secondOfDay: number;
  readonly #microsecond: number;
  readonly #zone: TimeZone | undefined;
  readonly #state: ZoneState | undefined;

  /** @param wall Seconds from 1970-01-01T00:00 to the wall time, as if no clock had ever been changed. */
  private constructor(wall: number, microsecond: number, zone?: TimeZone, state?: ZoneState) {
    super();
    const epochDay = Math.floor(wall / DAY_SECONDS);
    checkEpochDay(epochDay);
    this.#epochDay = epochDay | 0;
    this.#secondOfDay = (wall - epochDay * DAY_SECONDS) | 0;
    this.#microsecond = microsecond | 0;
    this.#zone = zone;
    this.#state = state;
  }

  /** A time that does not exist on the calendar is an `InvalidTimeError`. */
  static of(fields: DateTimeFields, options?: ResolveOptions): DateTime {
    checkFieldNames(fields);
    const zone = fields.zone ?? undefined;
    return DateTime.fromWall(
      wallOf(fields),
      fields.microsecond ?? 0,
      zone === undefined ? zone : toZone(zone),
      options?.disambiguate,
    );
  }

  /** The result has the zone of `time`, if that has one. */
  static combine(date: CalendarDate, time = TimeOfDay.min, options?: ResolveOptions): DateTime {
    const wall = date.epochDay * DAY_SECONDS + time.secondOfDay;
    return DateTime.fromWall(wall, time.microsecond, time.zone, options?.disambiguate, time.state?.offset);
  }

  static now(zone: ZoneLike = 'local'): DateTime {
    const micros = readClock();
    return DateTime.fromInstant(Math.floor(micros / SECOND_MICROS), micros % SECOND_MICROS, toZone(zone));
  }

  static fromUnix(seconds: number | bigint, zone?: ZoneLike): DateTime {
    return DateTime.fromUnixMicroseconds(roundRatio(scaleRatio(toRatio(seconds), 1_000_000n), 'floor'), zone);
  }

  static fromUnixMilliseconds(milliseconds: number | bigint, zone?: ZoneLike): DateTime {
    return DateTime.fromUnixMicroseconds(roundRatio(scaleRatio(toRatio(milliseconds), 1000n), 'floor'), zone);
  }

  static fromUnixMicroseconds(microseconds: number | bigint, zone: ZoneLike = 'local'): DateTime {
    const micros = roundRatio(toRatio(microseconds), 'floor');
    const seconds = roundRatio([micros, 1_000_000n], 'floor');
    checkNearCalendar(Number(seconds));
    return DateTime.fromInstant(Number(seconds), Number(micros - seconds * 1_000_000n), toZone(zone));
  }

  /** From a Windows FILETIME: ticks of 100 ns since 1601 began in UTC. */
  static fromFiletime(ticks: number | bigint, zone?: ZoneLike): DateTime {
    const sinceEpoch = roundRatio(toRatio(ticks), 'floor') - EPOCH_FILETIME;
    return DateTime.fromUnixMicroseconds(roundRatio([sinceEpoch, 10n], 'floor'), zone);
  }

  static fromDate(date: Date, zone?: ZoneLike): DateTime {
    return DateTime.fromUnixMilliseconds(date.getTime(), zone);
  }

  /** @internal */
  static fromInstant(seconds: number, microsecond: number, zone: TimeZone): DateTime {
    const state = zone.stateAt(seconds);
    return new DateTime(seconds + state.offset, microsecond, zone, state);
  }

  /** @internal */
  static fromWall(
    wall: number,
    microsecond: number,
    zone?: TimeZone,
    disambiguate?: Disambiguation,
    preferredOffset?: number,
  ): DateTime {
    if (!zone) return new DateTime(wall, microsecond);
    return DateTime.fromInstant(resolveWall(zone, wall, disambiguate, preferredOffset), microsecond, zone);
  }

  static get min(): DateTime {
    return DateTime.combine(CalendarDate.min);
  }

  static get max(): DateTime {
    return DateTime.combine(CalendarDate.max, TimeOfDay.max);
  }

  static get resolution(): Duration {
    return Duration.resolution;
  }

  static get unixEpoch(): DateTime {
    return DateTime.fromInstant(0, 0, utcZone());
  }

  get kind(): 'datetime' {
    return 'datetime';
  }

  get epochDay(): number {
    return this.#epochDay;
  }

  get secondOfDay(): number {
    return this.#secondOfDay;
  }

  get hour(): number {
    return (this.#secondOfDay / 3600) | 0;
  }

  get minute(): number {
    return ((this.#secondOfDay / 60) | 0) % 60;
  }

  get second(): number {
    return this.#secondOfDay % 60;
  }

  get millisecond(): number {
    return (this.#microsecond / 1000) | 0;
  }

  /** The whole fraction of the second, from 0 to 999,999. */
  get microsecond(): number {
    return this.#microsecond;
  }

  get date(): CalendarDate {
    return CalendarDate.fromEpochDay(this.#epochDay);
  }

  /** The time of day without the zone. */
  get time(): TimeOfDay {
    return TimeOfDay.fromMicros(this.#secondOfDay * SECOND_MICROS + this.#microsecond);
  }

  /** The time of day with the zone, at this value's offset. */
  get zonedTime(): TimeOfDay {
    return TimeOfDay.fromMicros(
      this.#secondOfDay * SECOND_MICROS + this.#microsecond,
      this.#zone,
      this.#state,
    );
  }

  get zone(): TimeZone | undefined {
    return this.#zone;
  }

  /** @internal */
  get state(): ZoneState | undefined {
    return this.#state;
  }

  /** @internal */
  get wall(): number {
    return this.#epochDay * DAY_SECONDS + this.#secondOfDay;
  }

  /**
   * Seconds on the line along which values are ordered: Unix time with a zone, and wall time without.
   * @internal
   */
  get position(): number {
    return this.#state ? this.wall - this.#state.offset : this.wall;
  }

  get utcOffset(): Duration | undefined {
    return durationOfSeconds(this.#state?.offset);
  }

  /** How much of the offset is daylight saving. */
  get dst(): Duration | undefined {
    return durationOfSeconds(this.#state?.dst);
  }

  get isDst(): boolean {
    return Boolean(this.#state?.dst);
  }

  /** Such as `EDT`. */
  get abbreviation(): string | undefined {
    return this.#state?.abbreviation;
  }

  /** Whole seconds, rounded down. This and the other conversions of an instant need a zone. */
  toUnix(): number {
    return this.#zone ? this.position : throwZoneless(this);
  }

  toUnixMilliseconds(): number {
    return this.toUnix() * 1000 + this.millisecond;
  }

  toUnixMicroseconds(): bigint {
    return BigInt(this.toUnix()) * 1_000_000n + BigInt(this.#microsecond);
  }

  toFiletime(): bigint {
    return this.toUnixMicroseconds() * 10n + EPOCH_FILETIME;
  }

  toDate(): Date {
    return new Date(this.toUnixMilliseconds());
  }

  /** The same instant on another zone's clocks. */
  toZone(zone: ZoneLike): DateTime {
    return DateTime.fromInstant(this.toUnix(), this.#microsecond, toZone(zone));
  }

  /** The same wall time in a zone, which is in general another instant. */
  attachZone(zone: ZoneLike, options?: ResolveOptions): DateTime {
    return DateTime.fromWall(this.wall, this.#microsecond, toZone(zone), options?.disambiguate);
  }

  withoutZone(): DateTime {
    return new DateTime(this.wall, this.#microsecond);
  }

  /** Where the zone repeats the new wall time, the result keeps this value's offset. */
  replace(fields: Partial<DateTimeFields>, options?: ResolveOptions): DateTime {
    checkFieldNames(fields);
    const { year = this.year, month = this.month, day = this.day, zone = this.#zone } = fields;
    const {
      hour = this.hour,
      minute = this.minute,
      second = this.second,
      microsecond = this.#microsecond,
    } = fields;
    const wall = wallOf({ year, month, day, hour, minute, second, microsecond });
    if (zone === null || zone === undefined) return new DateTime(wall, microsecond);
    return DateTime.fromWall(wall, microsecond, toZone(zone), options?.disambiguate, this.#state?.offset);
  }

  /** Months and days move the calendar and keep the wall time; the elapsed time is added after them. */
  add(amount: Amount, options?: ResolveOptions): DateTime {
    const { months, days, split } = Period.of(amount);
    let seconds = this.position;
    if (months !== 0 || days !== 0) {
      const epochDay = moveEpochDay(this.#epochDay, months, days);
      checkEpochDay(epochDay);
      seconds = epochDay * DAY_SECONDS + this.#secondOfDay;
      if (this.#zone) seconds = resolveWall(this.#zone, seconds, options?.disambiguate);
    }
    const micros = this.#microsecond + split[1];
    seconds += split[0] + Math.floor(micros / SECOND_MICROS);
    if (!this.#zone) return new DateTime(seconds, micros % SECOND_MICROS);
    checkNearCalendar(seconds);
    return DateTime.fromInstant(seconds, micros % SECOND_MICROS, this.#zone);
  }

  subtract(amount: Amount, options?: ResolveOptions): DateTime {
    return this.add(Period.of(amount).negate(), options);
  }

  /** The elapsed time. Either both have a zone or neither has. */
  since(earlier: DateTime): Duration {
    checkSameZoning(this, earlier);
    const seconds = BigInt(this.position - earlier.position);
    return Duration.fromMicroseconds(seconds * 1_000_000n + BigInt(this.#microsecond - earlier.#microsecond));
  }

  /** Either both have a zone or neither has. */
  compare(other: DateTime): Order {
    checkSameZoning(this, other);
    return orderOf(this.position - other.position || this.#microsecond - other.#microsecond);
  }

  /** The same instant is equal in any zones. A zoned value never equals a zoneless one. */
  equals(other: unknown): boolean {
    return other instanceof DateTime && !this.#zone === !other.#zone && this.compare(other) === 0;
  }

  hashCode(): number {
    return hashCounts(this.position, this.#microsecond);
  }

  toString(): string {
    return render(writeIsoDateTime, this);
  }

  /** Adds the name of an IANA zone, as in `2024-03-10T12:00:00+01:00[Europe/Paris]`. */
  override toJSON(): string {
    return this.#zone?.isNamed ? `${this.toString()}[${this.#zone.id}]` : this.toString();
  }
}

function wallOf({
  year,
  month,
  day,
  hour = 0,
  minute = 0,
  second = 0,
  microsecond = 0,
}: DateTimeFields): number {
  return checkDate(year, month, day) * DAY_SECONDS + checkClock(hour, minute, second, microsecond);
}

/** Keeps zones from being asked about times far outside the calendar. Near its ends, their offset decides. */
function checkNearCalendar(seconds: number): void {
  checkEpochDay(Math.trunc(seconds / DAY_SECONDS) - 2 * Math.sign(seconds));
}
