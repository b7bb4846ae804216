import { closeSync, constants, openSync, utimesSync } from 'node:fs';
import { attempt } from '../../errors/internal.js';
import { nativePath } from '../../io/index.js';
import { findStatus, statusOf } from '../inspect/status.js';

/** Times are in nanoseconds since 1970. `'keep'` leaves one as it is, and none means now. */
export interface TouchTimes {
  accessed?: bigint | 'keep' | undefined;
  modified?: bigint | 'keep' | undefined;
}

const ACTION = 'cannot touch';

/**
 * A time for `utimes`, which keeps microseconds. Node reads a negative number as "now" but takes it in a
 * string, and cuts the fraction off, so half a microsecond more makes up for a double that falls short.
 */
export function asSeconds(nanoseconds: bigint): string {
  const microseconds = Number(nanoseconds / 1000n);
  return String((microseconds + (microseconds < 0 ? -0.5 : 0.5)) / 1e6);
}

/** Sets a file's times, first making it, empty, if it is missing. Follows links. */
export function touch(path: string, { accessed, modified }: TouchTimes = {}): void {
  const native = nativePath(path);
  const look = { follow: true, action: ACTION };
  if (!findStatus(path, look)) {
    attempt(ACTION, path, () => closeSync(openSync(native, constants.O_WRONLY | constants.O_CREAT)));
    if (typeof accessed !== 'bigint' && typeof modified !== 'bigint') return;
  }
  const { atimeNs, mtimeNs } = statusOf(path, look);
  const now = BigInt(Date.now()) * 1_000_000n;
  const pick = (time: TouchTimes['accessed'], old: bigint): string =>
    asSeconds(time === 'keep' ? old : (time ?? now));
  attempt(ACTION, path, () => utimesSync(native, pick(accessed, atimeNs), pick(modified, mtimeNs)));
}
