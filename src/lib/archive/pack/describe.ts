import { type FileType, readLink } from '../../fs/index.js';
import { identityOf, typeOf } from '../../fs/internal.js';
import type { DeviceNumbers } from '../tar/write.js';
import type { ArchiveEntry } from '../types.js';
import type { Found } from './gather.js';

/** GNU tar warns of a time of 0, and zip cannot hold one before 1980. */
const REPRODUCIBLE_TIME = Date.UTC(2000, 0, 1);

export interface DescribeOptions {
  reproducible?: boolean | undefined;
  modified?: Date | undefined;
}

/** Returns a function that makes the entry for a file that is no socket, and remembers those with several names. */
export function entryDescriber({ reproducible, modified }: DescribeOptions): (found: Found) => ArchiveEntry {
  const firstNames = new Map<string, string>();
  const fixedTime = modified?.getTime() ?? (reproducible ? REPRODUCIBLE_TIME : undefined);

  return ({ path, name, status }) => {
    const type = typeOf(status) as Exclude<FileType, 'socket'>;
    const entry: ArchiveEntry = {
      path: type === 'directory' ? `${name}/` : name,
      type,
      size: type === 'file' ? Number(status.size) : 0,
      mode: Number(status.mode) & 0o7777,
      modified: new Date(Math.floor((fixedTime ?? Number(status.mtimeMs)) / 1000) * 1000),
      uid: Number(status.uid),
      gid: Number(status.gid),
    };
    if (type === 'symlink') entry.target = readLink(path);
    if (process.platform === 'win32') adaptFromWindows(entry);
    if (reproducible) return { ...entry, mode: plainMode(entry), uid: 0, gid: 0 };

    if (status.nlink > 1n && type !== 'directory') {
      const first = firstNames.get(identityOf(status));
      if (first !== undefined) return { ...entry, type: 'hardlink', size: 0, target: first };
      firstNames.set(identityOf(status), name);
    }
    return entry;
  };
}

/** As in Git, all that is kept of a mode is whether the owner may run the file: the rest comes of the umask. */
function plainMode({ type, mode }: ArchiveEntry): number {
  if (type === 'symlink') return 0o777;
  return type === 'directory' || mode & 0o100 ? 0o755 : 0o644;
}

/** Windows reports 0o666 even for a folder, which nobody could enter on another system. */
function adaptFromWindows(entry: ArchiveEntry): void {
  entry.mode = entry.type === 'directory' ? 0o755 : entry.mode & 0o755;
  entry.target &&= entry.target.replaceAll('\\', '/');
}

export function splitDevice(device: bigint): DeviceNumbers {
  const [major, minor] =
    process.platform === 'darwin'
      ? [(device >> 24n) & 0xffn, device & 0xffffffn]
      : [(device >> 8n) & 0xfffn, (device & 0xffn) | ((device >> 12n) & 0xfff00n)];
  return { major: Number(major), minor: Number(minor) };
}
