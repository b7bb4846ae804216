import type { ArchiveEntry, ArchiveEntryType } from '../../lib/archive/index.js';
import { formatFileTime, formatOctal, formatPermissions } from '../../lib/fs/internal.js';
import { TYPE_LETTERS } from '../fs/flags.js';
import { formatMinute } from '../fs/long-listing.js';
import type { Stdout } from '../stdout.js';

/** As `tar tv` has them. */
export const LETTERS: Record<ArchiveEntryType, string> = {
  ...TYPE_LETTERS,
  file: '-',
  hardlink: 'h',
  unknown: '?',
};

/** Prints an entry as `text`, or whole under `--json`. */
export function printEntry(stdout: Stdout, entry: ArchiveEntry, text = entry.path): Promise<void> {
  return stdout.record(stdout.json ? toJson(entry) : entry, stdout.name(text));
}

/** The fields have the forms that `fs stat` gives them. */
function toJson({ path, type, size, mode, modified, uid, gid, target }: ArchiveEntry): object {
  return {
    path,
    type,
    size,
    mode: formatOctal(mode),
    modified: formatFileTime(BigInt(modified.getTime()) * 1_000_000n),
    uid: uid ?? null,
    gid: gid ?? null,
    target: target ?? null,
  };
}

/** Type, permissions, size, local time, path and a link's target. */
export function describeInFull({ path, type, size, mode, modified, target }: ArchiveEntry): string {
  const time = formatMinute(modified.toISOString());
  const link = target === undefined ? '' : ` ${type === 'hardlink' ? 'link to' : '->'} ${target}`;
  return `${LETTERS[type]}${formatPermissions(mode)} ${String(size).padStart(10)} ${time} ${path}${link}`;
}
