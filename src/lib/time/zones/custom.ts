import { checkField } from '../errors.js';
import { abbreviateOffset } from './fixed.js';
import { MAX_OFFSET, TimeZone, type ZoneState } from './zone.js';

/** Gives the state at an instant. `dst` defaults to 0, and `abbreviation` to the offset's digits. */
export type ZoneRule = (unixSeconds: number) => Pick<ZoneState, 'offset'> & Partial<ZoneState>;

class CustomZone extends TimeZone {
  readonly #rule: ZoneRule;

  constructor(id: string, rule: ZoneRule) {
    super(id);
    this.#rule = rule;
  }

  stateAt(unixSeconds: number): ZoneState {
    const { offset, dst = 0, abbreviation } = this.#rule(unixSeconds);
    checkField(`offset of ${this.id}`, offset, -MAX_OFFSET, MAX_OFFSET);
    return { offset, dst, abbreviation: abbreviation ?? abbreviateOffset(offset) };
  }
}

/**
 * Makes a zone from a function.
 *
 * @example
 * defineZone('Ship', (seconds) => ({ offset: seconds < 1_700_000_000 ? 3600 : 7200 }));
 */
export function defineZone(id: string, rule: ZoneRule): TimeZone {
  return new CustomZone(id, rule);
}
