import type { BigIntStats } from 'node:fs';
import { formatOctal, formatPermissions, modeOf } from '../modes/bits.js';
import { accountName } from './accounts.js';
import { type FileType, readLink, typeOf } from './status.js';

/** A file's status in values that JSON can hold. */
export interface FileDescription {
  path: string;
  type: FileType;
  size: number;
  mode: string;
  permissions: string;
  owner: string;
  group: string;
  uid: number;
  gid: number;
  links: number;
  modified: string;
  accessed: string;
  changed: string;
  /** Where the file system keeps it. */
  created: string | null;
  /** For a symbolic link. */
  target: string | null;
}

/** The range of a `Date`. Some file systems can store a time beyond it. */
const MAX_SECONDS = 8.64e12;

/** ISO 8601 in UTC, to the microsecond. */
export function formatFileTime(nanoseconds: bigint): string {
  const microseconds = nanoseconds / 1000n;
  const fraction = ((microseconds % 1_000_000n) + 1_000_000n) % 1_000_000n;
  const seconds = Math.max(
    -MAX_SECONDS,
    Math.min(MAX_SECONDS, Number((microseconds - fraction) / 1_000_000n)),
  );
  const whole = new Date(seconds * 1000).toISOString().slice(0, -'.000Z'.length);
  return `${whole}${fraction ? `.${String(fraction).padStart(6, '0')}` : ''}+00:00`;
}

export function describeFile(path: string, status: BigIntStats): FileDescription {
  const [uid, gid, mode] = [Number(status.uid), Number(status.gid), modeOf(status)];
  return {
    path,
    type: typeOf(status),
    size: Number(status.size),
    mode: formatOctal(mode),
    permissions: formatPermissions(mode),
    owner: accountName('user', uid),
    group: accountName('group', gid),
    uid,
    gid,
    links: Number(status.nlink),
    modified: formatFileTime(status.mtimeNs),
    accessed: formatFileTime(status.atimeNs),
    changed: formatFileTime(status.ctimeNs),
    created: status.birthtimeNs ? formatFileTime(status.birthtimeNs) : null,
    target: status.isSymbolicLink() ? readLink(path) : null,
  };
}
