import type { FileDescription } from '../../lib/fs/internal.js';
import { TYPE_LETTERS } from './flags.js';

export interface ListedFile {
  /** What the listing calls it. */
  name: string;
  file: FileDescription;
}

/** Local time, to the minute. */
export function formatMinute(iso: string): string {
  const time = new Date(iso);
  const two = (value: number): string => String(value).padStart(2, '0');
  return `${time.getFullYear()}-${two(time.getMonth() + 1)}-${two(time.getDate())} ${two(time.getHours())}:${two(time.getMinutes())}`;
}

/** The lines of `ls -l --time-style=long-iso`, with their columns aligned. */
export function formatLongListing(files: readonly ListedFile[]): string[] {
  const [links, owner, group, size] = (['links', 'owner', 'group', 'size'] as const).map((column) =>
    files.reduce((widest, { file }) => Math.max(widest, String(file[column]).length), 0),
  );
  return files.map(({ name, file }) =>
    [
      (file.type === 'file' ? '-' : TYPE_LETTERS[file.type]) + file.permissions,
      String(file.links).padStart(links!),
      file.owner.padEnd(owner!),
      file.group.padEnd(group!),
      String(file.size).padStart(size!),
      formatMinute(file.modified),
      file.target === null ? name : `${name} -> ${file.target}`,
    ].join(' '),
  );
}
