import { IllegalArgumentError } from '../../errors/index.js';
import type { TimeZone } from '../zones/zone.js';
import { Duration } from './duration.js';

interface MaybeZoned {
  readonly zone: TimeZone | undefined;
  toString(): string;
}

export function throwZoneless(value: MaybeZoned): never {
  throw new IllegalArgumentError(`${value.toString()} has no zone`, { hint: 'attach one first' });
}

/** A wall time and an instant have no order. */
export function checkSameZoning(a: MaybeZoned, b: MaybeZoned): void {
  if (!a.zone !== !b.zone) throwZoneless(a.zone ? b : a);
}

export function durationOfSeconds(seconds: number | undefined): Duration | undefined {
  return seconds === undefined ? undefined : Duration.of({ seconds });
}
