import { AmbiguousTimeError, checkChoice } from '../errors.js';
import { FixedZone } from './fixed.js';
import { MAX_OFFSET, type TimeZone } from './zone.js';

export const DISAMBIGUATIONS = ['compatible', 'earlier', 'later', 'reject'] as const;

/**
 * What becomes of a wall time that a zone skips or repeats. `compatible` moves a skipped one forward by the gap
 * and takes the first of a repeated one; `earlier` and `later` take that instant in both cases.
 */
export type Disambiguation = (typeof DISAMBIGUATIONS)[number];

export interface ResolveOptions {
  /** Default: `compatible`. */
  disambiguate?: Disambiguation | undefined;
}

/** The Unix time at which a zone's clocks show `wall`. A preferred offset settles a repeat under `compatible`. */
export function resolveWall(
  zone: TimeZone,
  wall: number,
  choice: Disambiguation = 'compatible',
  preferredOffset?: number,
): number {
  if (zone instanceof FixedZone) return wall - zone.state.offset;
  const before = zone.stateAt(wall - MAX_OFFSET).offset;
  const after = zone.stateAt(wall + MAX_OFFSET).offset;
  if (before === after) return wall - before;

  const fitsBefore = zone.stateAt(wall - before).offset === before;
  const fitsAfter = zone.stateAt(wall - after).offset === after;
  if (fitsBefore !== fitsAfter) return wall - (fitsBefore ? before : after);

  checkChoice('disambiguation', choice, DISAMBIGUATIONS);
  if (choice === 'compatible') return wall - (fitsAfter && preferredOffset === after ? after : before);
  if (choice !== 'reject')
    return wall - (choice === 'earlier' ? Math.max(before, after) : Math.min(before, after));
  const text = new Date(wall * 1000).toISOString().slice(0, -5);
  throw new AmbiguousTimeError(`${text} ${fitsBefore ? 'happens twice' : 'does not exist'} in ${zone.id}`, {
    hint: `the clocks go ${fitsBefore ? 'back' : 'forward'} then; give an offset, or choose earlier or later`,
  });
}

/** Whether a zone's clocks show a wall time twice. */
export function isRepeated(zone: TimeZone, wall: number): boolean {
  if (zone instanceof FixedZone) return false;
  const before = zone.stateAt(wall - MAX_OFFSET).offset;
  const after = zone.stateAt(wall + MAX_OFFSET).offset;
  return (
    before > after &&
    zone.stateAt(wall - before).offset === before &&
    zone.stateAt(wall - after).offset === after
  );
}

/** The first second after `low`, and `high` at the latest, at which `hasChanged` holds. */
export function findChange(low: number, high: number, hasChanged: (seconds: number) => boolean): number {
  while (high - low > 1) {
    const middle = Math.floor((low + high) / 2);
    if (hasChanged(middle)) high = middle;
    else low = middle;
  }
  return high;
}
