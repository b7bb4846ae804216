import { closeSync, constants, lutimesSync, openSync, utimesSync } from 'node:fs';
import { toSundryError } from '../../errors/index.js';
import { attempt, errorCodeOf } from '../../errors/internal.js';
import { findSystemCall, isNullDevice, isWindows, nativePath, refuseReservedName } from '../../io/index.js';
import { findStatus, statusOf } from '../inspect/status.js';

/** Times are in nanoseconds since 1970. `'keep'` leaves one as it is, and none means now. */
export interface TouchTimes {
  accessed?: bigint | 'keep' | undefined;
  modified?: bigint | 'keep' | undefined;
}

const ACTION = 'cannot touch';

/**
 * A time for `utimes`, to the microsecond. Node cuts digits off where it should round, so a double that falls
 * short is raised to the next. It reads a negative number as "now", but takes it in a string.
 */
export function asSeconds(nanoseconds: bigint): string {
  const microseconds = Number(nanoseconds / 1000n);
  const seconds = microseconds / 1e6;
  const fallsShort = Math.abs((seconds % 1) * 1e9) < Math.abs(microseconds % 1e6) * 1000;
  return String(fallsShort ? seconds * (1 + Number.EPSILON) : seconds);
}

/** Sets a file's times, first making it, empty, if it is missing. Without `follow`, a link's own, and nothing is made. */
export function touch(path: string, { accessed, modified }: TouchTimes = {}, follow = true): void {
  if (isWindows() && isNullDevice(path)) return;
  const native = nativePath(path);
  const look = { follow, action: ACTION };
  if (follow && !findStatus(path, look)) {
    refuseReservedName(path, ACTION);
    attempt(ACTION, path, () => closeSync(openSync(native, constants.O_WRONLY | constants.O_CREAT)));
    if (typeof accessed !== 'bigint' && typeof modified !== 'bigint') return;
  }
  const { atimeNs, mtimeNs } = statusOf(path, look);
  const now = BigInt(Date.now()) * 1_000_000n;
  const pick = (time: TouchTimes['accessed'], old: bigint): string =>
    asSeconds(time === 'keep' ? old : (time ?? now));
  try {
    (follow ? utimesSync : lutimesSync)(native, pick(accessed, atimeNs), pick(modified, mtimeNs));
  } catch (error) {
    // Only the owner may name a time, but whoever may write may ask for the present. Node has no call for that.
    const toNow =
      follow && accessed === undefined && modified === undefined && errorCodeOf(error) === 'EPERM';
    if (!toNow || findSystemCall('int utimes(void *, void *)')?.(path, null) !== 0)
      throw toSundryError(error, ACTION, path);
  }
}
