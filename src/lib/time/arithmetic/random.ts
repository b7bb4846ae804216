import { IllegalArgumentError } from '../../errors/index.js';
import { toRatio } from '../ratio.js';
import { DAY_MICROS } from '../units.js';
import { Duration } from '../values/duration.js';
import { alignDateTimes, alignTimes, narrowTo, type TimeValue, type ZoneOptions } from '../values/kinds.js';

export interface RandomOptions extends ZoneOptions {
  /** A whole number. The same one gives the same times, on every machine and in every release. */
  seed?: number | bigint | undefined;
}

/** SplitMix64, which is small enough to keep unchanged for good. It is not for secrets. */
function createGenerator(seed: bigint): () => bigint {
  let state = seed;
  return () => {
    let bits = (state = BigInt.asUintN(64, state + 0x9e3779b97f4a7c15n));
    bits = BigInt.asUintN(64, (bits ^ (bits >> 30n)) * 0xbf58476d1ce4e5b9n);
    bits = BigInt.asUintN(64, (bits ^ (bits >> 27n)) * 0x94d049bb133111ebn);
    return bits ^ (bits >> 31n);
  };
}

/** An endless series of {@link randomTime}s. */
export function randomTimes(
  low: TimeValue,
  high: TimeValue,
  options: RandomOptions = {},
): Generator<TimeValue, never> {
  const [start, end] = alignDateTimes(low, high, options);
  if (start.compare(end) > 0)
    throw new IllegalArgumentError(`the range is empty: ${low.toString()} is after ${high.toString()}`);
  const { kind } = alignTimes(low, high, options)[0];
  const grain = kind === 'date' ? DAY_MICROS : 1n;
  const choices = end.since(start).totalMicroseconds / grain + 1n;
  // Draws from the incomplete last round of choices would favour the early ones.
  const usable = 2n ** 64n - (2n ** 64n % choices);
  const next = createGenerator(toRatio(options.seed ?? Math.floor(Math.random() * 2 ** 53))[0]);

  return (function* () {
    for (;;) {
      const draw = next();
      if (draw < usable) yield narrowTo(kind, start.add(Duration.fromMicroseconds((draw % choices) * grain)));
    }
  })();
}

/**
 * A time from `low` to `high`, both included, with every microsecond equally likely; between two dates, every day.
 *
 * @example
 * randomTime(parseTime('2024-01-01'), parseTime('2024-12-31'), { seed: 7 });
 */
export function randomTime(low: TimeValue, high: TimeValue, options?: RandomOptions): TimeValue {
  return randomTimes(low, high, options).next().value;
}
