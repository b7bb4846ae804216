import { DEFAULT_GRACE, killAllPrograms } from '../../lib/process/internal.js';
import { allowTimeToStop, beforeForcedEnd } from '../signals.js';

/** For the kill after the grace time, and for the programs' last output. */
const MARGIN_MS = 2000;

/** For a command that starts programs: a signal leaves them their grace time, and a second one kills them. */
export function prepareForPrograms(grace = DEFAULT_GRACE): void {
  allowTimeToStop(grace + MARGIN_MS);
  beforeForcedEnd(killAllPrograms);
}
