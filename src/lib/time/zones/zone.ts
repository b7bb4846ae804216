/** What a zone's clocks do during some stretch of time. */
export interface ZoneState {
  /** Whole seconds east of UTC, daylight saving included. */
  readonly offset: number;
  /** The seconds of `offset` that are daylight saving: 0 in standard time. */
  readonly dst: number;
  readonly abbreviation: string;
}

/** The largest offset that a zone may have: what a POSIX `TZ` string can give, with an hour of daylight saving. */
export const MAX_OFFSET = 26 * 3600;

/**
 * The rules of a zone. `getZone` finds the known ones; extend this class, or call `defineZone`, for your own.
 * A zone's offset must change at most once in any 52 hours.
 */
export abstract class TimeZone {
  readonly id: string;

  constructor(id: string) {
    this.id = id;
  }

  /** The state at an instant, given in whole seconds of Unix time. */
  abstract stateAt(unixSeconds: number): ZoneState;

  /**
   * Whether `id` is a name in the IANA database, by which another process can find the zone.
   * @internal
   */
  get isNamed(): boolean {
    return false;
  }

  toString(): string {
    return this.id;
  }

  toJSON(): string {
    return this.id;
  }
}
