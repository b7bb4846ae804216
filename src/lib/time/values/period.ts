import { DAY_SECONDS, MEAN_MONTH_DAYS } from '../calendar.js';
import { InvalidTimeError } from '../errors.js';
import { type Ratio, roundRatio, toRatio } from '../ratio.js';
import { DAY_MICROS, sizeOf, type TimeUnit } from '../units.js';
import { Duration, joinCounts, MAX_DURATION_DAYS, throwDurationOverflow } from './duration.js';
import { hashCounts, Value } from './value.js';

export type PeriodFields = { [Unit in TimeUnit & `${string}s`]?: number | bigint | undefined };

/** What can be added to a time. */
export type Amount = Duration | Period | PeriodFields;

/**
 * Months and days on the calendar, and then elapsed time. How long it lasts depends on where it starts.
 *
 * @example
 * CalendarDate.of(2024, 1, 31).add(Period.of({ months: 1 })); // 2024-02-29
 */
export class Period extends Value {
  readonly #months: number;
  readonly #days: number;
  readonly #elapsed: Duration;
  #split: readonly [seconds: number, microseconds: number] | undefined;

  private constructor(months: number, days: number, elapsed: Duration) {
    super();
    if (Math.abs(days) > MAX_DURATION_DAYS || Math.abs(months) * MEAN_MONTH_DAYS > MAX_DURATION_DAYS)
      throwDurationOverflow();
    // Adding zero turns a negative zero into the ordinary one.
    this.#months = months + 0;
    this.#days = days + 0;
    this.#elapsed = elapsed;
  }

  /** A fraction of a day becomes elapsed time. A fraction of a month is an `InvalidTimeError`. */
  static of(amount: Amount = {}): Period {
    if (amount instanceof Period) return amount;
    if (amount instanceof Duration) return new Period(0, 0, amount);
    return Period.sum(
      Object.entries(amount).map(([unit, count]) => [toRatio(count ?? 0), unit as TimeUnit]),
      'nearest',
    );
  }

  /**
   * @param round Typed digits beyond the microsecond are cut, but a number such as 1/3 only stands for its fraction.
   * @internal
   */
  static sum(terms: readonly (readonly [Ratio, TimeUnit])[], round: 'nearest' | 'trunc' = 'trunc'): Period {
    let [months, days, micros] = [0n, 0n, 0n];
    for (const [[numerator, denominator], unit] of terms) {
      const size = sizeOf(unit);
      const [monthParts, dayParts] = [numerator * BigInt(size.months), numerator * BigInt(size.days)];
      if (monthParts % denominator !== 0n)
        throw new InvalidTimeError('a fraction of a month has no length', { hint: 'give it in days' });
      months += monthParts / denominator;
      // Rounding comes first, so that a seventh of a week is a day.
      const dayMicros = roundRatio([dayParts * DAY_MICROS, denominator], round);
      days += dayMicros / DAY_MICROS;
      micros += (dayMicros % DAY_MICROS) + roundRatio([numerator * BigInt(size.micros), denominator], round);
    }
    return new Period(Number(months), Number(days), Duration.fromMicroseconds(micros));
  }

  /** Includes the years. */
  get months(): number {
    return this.#months;
  }

  /** Includes the weeks. */
  get days(): number {
    return this.#days;
  }

  /** The hours and less. */
  get elapsed(): Duration {
    return this.#elapsed;
  }

  /**
   * The elapsed time in plain numbers, so that adding one period to many times needs no big integers.
   * @internal
   */
  get split(): readonly [seconds: number, microseconds: number] {
    const elapsed = this.#elapsed;
    return (this.#split ??= [elapsed.days * DAY_SECONDS + elapsed.seconds, elapsed.microseconds]);
  }

  add(amount: Amount): Period {
    const other = Period.of(amount);
    return new Period(
      this.#months + other.#months,
      this.#days + other.#days,
      this.#elapsed.add(other.#elapsed),
    );
  }

  /** The factor is a whole number. */
  multiply(factor: number): Period {
    if (!Number.isInteger(factor)) throw new InvalidTimeError(`cannot multiply a period by ${factor}`);
    return new Period(this.#months * factor, this.#days * factor, this.#elapsed.multiply(factor));
  }

  negate(): Period {
    return this.multiply(-1);
  }

  /** Takes a day as 24 hours. Months are an `InvalidTimeError`. */
  toDuration(): Duration {
    if (this.#months === 0) return this.#elapsed.add(Duration.of({ days: this.#days }));
    throw new InvalidTimeError('months and years have no fixed length', {
      hint: 'give the duration in days',
    });
  }

  equals(other: unknown): boolean {
    return other instanceof Period && this.toString() === other.toString();
  }

  hashCode(): number {
    return hashCounts(this.#months * 2 ** 26 + this.#days, this.#elapsed.hashCode());
  }

  /** Such as `1y2mo3d4h`. A sign holds until the next one: `-1d+2h`. */
  toString(): string {
    const months = Math.abs(this.#months);
    const parts: [number, string][] = [
      [
        this.#months,
        joinCounts([
          [Math.floor(months / 12), 'y'],
          [months % 12, 'mo'],
        ]),
      ],
      [this.#days, `${Math.abs(this.#days)}d`],
      [this.#elapsed.sign, this.#elapsed.toString().replace('-', '')],
    ];
    let [text, negative] = ['', false];
    for (const [count, part] of parts) {
      if (count === 0) continue;
      if (count < 0 !== negative) text += negative ? '+' : '-';
      negative = count < 0;
      text += part;
    }
    return text || '0s';
  }
}
