import { IllegalArgumentError } from '../../errors/index.js';
import { readClock } from '../clock.js';
import { TimeOverflowError } from '../errors.js';
import { formatRatio, roundRatio, scaleRatio, toRatio } from '../ratio.js';
import { DAY_MICROS, type FixedUnit, microsIn } from '../units.js';
import { hashCounts, type Order, orderOf, Value } from './value.js';

export type DurationFields = { [Unit in FixedUnit & `${string}s`]?: number | bigint | undefined };

export const MAX_DURATION_DAYS = 999_999_999;

export function throwDurationOverflow(): never {
  throw new TimeOverflowError('the duration is beyond 999,999,999 days');
}

/** Writes counts of one sign with their symbols, leaving out those that are zero. */
export function joinCounts(counts: readonly (readonly [count: number | bigint, symbol: string])[]): string {
  return counts.map(([count, symbol]) => (Number(count) === 0 ? '' : `${count}${symbol}`)).join('');
}

/**
 * An exact amount of elapsed time, in which a day is 24 hours. It is kept as `days` of either sign, plus
 * `seconds` from 0 to 86,399 and `microseconds` from 0 to 999,999.
 *
 * @example
 * Duration.of({ hours: 1.5 }).total('minutes'); // 90
 */
export class Duration extends Value {
  readonly #micros: bigint;

  private constructor(micros: bigint) {
    super();
    const most = BigInt(MAX_DURATION_DAYS) * DAY_MICROS;
    if (micros < -most || micros >= most + DAY_MICROS) throwDurationOverflow();
    this.#micros = micros;
  }

  /** The sum of the fields. A fraction of a unit is rounded to the nearest microsecond. */
  static of(fields: DurationFields = {}): Duration {
    let micros = 0n;
    for (const [unit, count] of Object.entries(fields))
      micros += roundRatio(scaleRatio(toRatio(count ?? 0), microsIn(unit as FixedUnit)), 'nearest');
    return new Duration(micros);
  }

  static fromMicroseconds(micros: bigint): Duration {
    return new Duration(BigInt(micros));
  }

  /** The time since 1970 began in UTC. */
  static sinceEpoch(): Duration {
    return new Duration(BigInt(readClock()));
  }

  static get zero(): Duration {
    return new Duration(0n);
  }

  static get min(): Duration {
    return Duration.of({ days: -MAX_DURATION_DAYS });
  }

  static get max(): Duration {
    return Duration.of({ days: MAX_DURATION_DAYS + 1, microseconds: -1 });
  }

  static get resolution(): Duration {
    return new Duration(1n);
  }

  get days(): number {
    return Number(roundRatio([this.#micros, DAY_MICROS], 'floor'));
  }

  get seconds(): number {
    return Math.floor(this.#microsOfDay / 1e6);
  }

  get microseconds(): number {
    return this.#microsOfDay % 1e6;
  }

  get sign(): Order {
    return orderOf(this.#micros);
  }

  get totalMicroseconds(): bigint {
    return this.#micros;
  }

  get totalSeconds(): number {
    return this.total('seconds');
  }

  /** The whole duration in one unit, with its fraction. */
  total(unit: FixedUnit): number {
    return Number(this.#micros) / Number(microsIn(unit));
  }

  add(other: Duration): Duration {
    return new Duration(this.#micros + other.#micros);
  }

  subtract(other: Duration): Duration {
    return new Duration(this.#micros - other.#micros);
  }

  /** Rounds to the nearest microsecond. */
  multiply(factor: number | bigint): Duration {
    return new Duration(roundRatio(scaleRatio(toRatio(factor), this.#micros), 'nearest'));
  }

  /** Rounds to the nearest microsecond. */
  divide(divisor: number | bigint): Duration {
    const [numerator, denominator] = toRatio(divisor);
    if (numerator === 0n) throw new IllegalArgumentError('cannot divide a duration by zero');
    const sign = BigInt(orderOf(numerator));
    return new Duration(roundRatio([this.#micros * denominator * sign, numerator * sign], 'nearest'));
  }

  negate(): Duration {
    return new Duration(-this.#micros);
  }

  abs(): Duration {
    return this.#micros < 0n ? this.negate() : this;
  }

  compare(other: Duration): Order {
    return orderOf(this.#micros - other.#micros);
  }

  equals(other: unknown): boolean {
    return other instanceof Duration && this.#micros === other.#micros;
  }

  hashCode(): number {
    return hashCounts(this.#microsOfDay, this.days);
  }

  /** Such as `36h5m0.25s`. It has no days, since `1d` is a calendar day to whatever adds it. */
  toString(): string {
    const size = this.#micros < 0n ? -this.#micros : this.#micros;
    const [minutes, rest] = [size / 60_000_000n, size % 60_000_000n];
    const seconds = rest > 0n || size === 0n ? `${formatRatio([rest, 1_000_000n])}s` : '';
    return `${this.#micros < 0n ? '-' : ''}${joinCounts([
      [minutes / 60n, 'h'],
      [minutes % 60n, 'm'],
    ])}${seconds}`;
  }

  get #microsOfDay(): number {
    return Number(((this.#micros % DAY_MICROS) + DAY_MICROS) % DAY_MICROS);
  }
}
