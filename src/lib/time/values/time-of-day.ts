import { checkFieldNames } from '../arguments.js';
import { checkClock, modulo, SECOND_MICROS } from '../calendar.js';
import { readClock } from '../clock.js';
import { writeIsoTime } from '../format/iso.js';
import { render } from '../format/writer.js';
import { DAY_MICROS } from '../units.js';
import { toZone, type ZoneLike } from '../zones/find.js';
import type { TimeZone, ZoneState } from '../zones/zone.js';
import { Duration } from './duration.js';
import { type Amount, Period } from './period.js';
import { hashCounts, type Order, orderOf, Value } from './value.js';
import { checkSameZoning, durationOfSeconds } from './zoning.js';

export interface ClockFields {
  hour: number;
  minute: number;
  second: number;
  microsecond: number;
}

export interface ZoneField {
  /** The zone to attach, which leaves the other fields as they are. `null` takes it off. */
  zone?: ZoneLike | null | undefined;
}

/**
 * A reading of the clock, with no date. One that is given a zone takes the offset that the zone has now.
 *
 * @example
 * TimeOfDay.of(23, 30).add({ hours: 1 }); // 00:30:00
 */
export class TimeOfDay extends Value {
  readonly #micros: number;
  readonly #zone: TimeZone | undefined;
  readonly #state: ZoneState | undefined;

  private constructor(micros: number, zone?: TimeZone, state?: ZoneState) {
    super();
    this.#micros = micros;
    this.#zone = zone;
    this.#state = state ?? zone?.stateAt(Math.floor(readClock() / SECOND_MICROS));
  }

  static of(hour = 0, minute = 0, second = 0, microsecond = 0, zone?: ZoneLike): TimeOfDay {
    const micros = checkClock(hour, minute, second, microsecond) * SECOND_MICROS + microsecond;
    return new TimeOfDay(micros, zone === undefined ? zone : toZone(zone));
  }

  /** @internal */
  static fromMicros(micros: number, zone?: TimeZone, state?: ZoneState): TimeOfDay {
    return new TimeOfDay(micros, zone, state);
  }

  static get min(): TimeOfDay {
    return new TimeOfDay(0);
  }

  static get max(): TimeOfDay {
    return new TimeOfDay(Number(DAY_MICROS) - 1);
  }

  static get resolution(): Duration {
    return Duration.resolution;
  }

  get kind(): 'time' {
    return 'time';
  }

  get hour(): number {
    return Math.floor(this.secondOfDay / 3600);
  }

  get minute(): number {
    return Math.floor(this.secondOfDay / 60) % 60;
  }

  get second(): number {
    return this.secondOfDay % 60;
  }

  get millisecond(): number {
    return Math.floor(this.microsecond / 1000);
  }

  /** The whole fraction of the second, from 0 to 999,999. */
  get microsecond(): number {
    return this.#micros % SECOND_MICROS;
  }

  get secondOfDay(): number {
    return Math.floor(this.#micros / SECOND_MICROS);
  }

  get sinceMidnight(): Duration {
    return Duration.of({ microseconds: this.#micros });
  }

  get zone(): TimeZone | undefined {
    return this.#zone;
  }

  /** @internal */
  get state(): ZoneState | undefined {
    return this.#state;
  }

  get utcOffset(): Duration | undefined {
    return durationOfSeconds(this.#state?.offset);
  }

  get dst(): Duration | undefined {
    return durationOfSeconds(this.#state?.dst);
  }

  get abbreviation(): string | undefined {
    return this.#state?.abbreviation;
  }

  replace(fields: Partial<ClockFields> & ZoneField): TimeOfDay {
    checkFieldNames(fields);
    const {
      hour = this.hour,
      minute = this.minute,
      second = this.second,
      microsecond = this.microsecond,
      zone,
    } = fields;
    const time = TimeOfDay.of(hour, minute, second, microsecond, zone ?? undefined);
    return zone === undefined ? new TimeOfDay(time.#micros, this.#zone, this.#state) : time;
  }

  /** Goes round at midnight, so days and months change nothing. */
  add(amount: Amount): TimeOfDay {
    const shift = Number(Period.of(amount).elapsed.totalMicroseconds % DAY_MICROS);
    return new TimeOfDay(modulo(this.#micros + shift, Number(DAY_MICROS)), this.#zone, this.#state);
  }

  subtract(amount: Amount): TimeOfDay {
    return this.add(Period.of(amount).negate());
  }

  /** Takes both to be on the same day. Either both have a zone or neither has. */
  since(earlier: TimeOfDay): Duration {
    checkSameZoning(this, earlier);
    return Duration.of({ microseconds: this.#position - earlier.#position });
  }

  /** Either both have a zone or neither has. */
  compare(other: TimeOfDay): Order {
    checkSameZoning(this, other);
    return orderOf(this.#position - other.#position);
  }

  equals(other: unknown): boolean {
    return other instanceof TimeOfDay && !this.#zone === !other.#zone && this.#position === other.#position;
  }

  hashCode(): number {
    return hashCounts(this.#position, 0);
  }

  toString(): string {
    return render(writeIsoTime, this);
  }

  get #position(): number {
    return this.#micros - (this.#state?.offset ?? 0) * SECOND_MICROS;
  }
}
