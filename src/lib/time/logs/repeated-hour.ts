import { isRepeated, resolveWall } from '../zones/resolve.js';
import type { TimeZone } from '../zones/zone.js';

/** The lines of several threads are a little out of order, which is not the clocks going back. */
const JITTER_SECONDS = 60;
/** A line that was further ahead says nothing about this night. */
const NIGHT_SECONDS = 6 * 3600;

/** Takes a log through the hour that a zone repeats: the second pass begins where the times would go back. */
export class RepeatedHour {
  #lastWall = NaN;
  #lastChoice: 'later' | undefined;

  /** @param isOwn The time is a line's own, so that the next goes on from it. */
  choose(wall: number, zone: TimeZone, isOwn: boolean): 'later' | undefined {
    let choice: 'later' | undefined;
    if (isRepeated(zone, wall) && Math.abs(this.#lastWall - wall) < NIGHT_SECONDS) {
      const last = resolveWall(zone, this.#lastWall, this.#lastChoice);
      if (resolveWall(zone, wall, 'earlier') < last - JITTER_SECONDS) choice = 'later';
    }
    if (isOwn) {
      this.#lastWall = wall;
      this.#lastChoice = choice;
    }
    return choice;
  }
}
