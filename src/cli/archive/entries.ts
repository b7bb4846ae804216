import { Flags } from '@oclif/core';
import type { ArchiveEntry } from '../../lib/archive/index.js';
import type { Stdout } from '../stdout.js';

export const verboseFlag = Flags.boolean({ char: 'v', summary: 'Print the path of each entry.' });

/** Prints an entry as `text`, or whole under `--json`. */
export function printEntry(stdout: Stdout, entry: ArchiveEntry, text = entry.path): Promise<void> {
  const value = stdout.json ? { ...entry, mode: formatMode(entry) } : entry;
  return stdout.record(value, stdout.name(text));
}

function formatMode({ mode }: ArchiveEntry): string {
  return mode.toString(8).padStart(4, '0');
}

/** Mode, size, time in UTC, path and a link's target. */
export function describeInFull(entry: ArchiveEntry): string {
  const { path, type, size, modified, target } = entry;
  const time = modified.toISOString().replace(/\.\d+/, '');
  const link = target === undefined ? '' : ` ${type === 'hardlink' ? 'link to' : '->'} ${target}`;
  return `${formatMode(entry)} ${String(size).padStart(11)} ${time} ${path}${link}`;
}
