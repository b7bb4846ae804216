import type { ArchiveEntry } from '../../lib/archive/index.js';
import { asPrefix, peekStatus } from '../../lib/fs/internal.js';
import { encodeName } from '../../lib/io/index.js';
import type { BaseCommand } from '../base-command.js';
import { formatMinute } from '../fs/long-listing.js';
import type { Printer, UnpackJob } from './printer.js';

/** The line that Info-ZIP's zip prints for an entry. */
export function describeAsZip({ path, size, packed }: ArchiveEntry, replaces: boolean): string {
  const saving = packed?.compressed
    ? `deflated ${Math.round((100 * (size - packed.size)) / size)}`
    : 'stored 0';
  return `${replaces ? 'updating' : '  adding'}: ${path} (${saving}%)`;
}

/** unzip pads a name by its bytes. */
const padded = (name: string): string => name + ' '.repeat(Math.max(0, 22 - encodeName(name).length));
const files = (count: number): string => `${count} file${count === 1 ? '' : 's'}`;

/** Without `verbose`, this is unzip under `-q`. */
export function printAsUnzip(command: BaseCommand, job: UnpackJob): Printer {
  const { stdout } = command;
  const { mode, archive } = job;
  const verbose = job.verbose && mode !== 'print';
  const print = (...lines: string[]): Promise<void> =>
    stdout.text(lines.map((line) => `${stdout.name(line)}\n`).join(''));
  const links: string[] = [];
  let [count, bytes] = [0, 0];
  const heading = (): string[] =>
    count === 0 ? ['  Length      Date    Time    Name', '---------  ---------- -----   ----'] : [];

  function describe({ type, target, packed }: ArchiveEntry, path: string, made: boolean): string[] {
    const name = asPrefix(job.directory ?? '') + path;
    if (!made) return [];
    if (type === 'directory') return [`   creating: ${name}/`];
    if (type !== 'symlink')
      return [`${packed?.compressed ? '  inflating' : ' extracting'}: ${padded(name)}  `];
    links.push(`  ${padded(name)} -> ${target}`);
    return [`    linking: ${padded(name)}  -> ${target} `];
  }

  return {
    callbacks: {
      onComment: (comment) => verbose && print(...comment.replace(/\r/g, '').replace(/\n$/, '').split('\n')),
      onOutcome: (entry, { path, made }) => verbose && print(...describe(entry, path, made)),
      onEntry: ({ path }) =>
        mode === 'test' && (count++, verbose && print(`    testing: ${padded(path)}   OK`)),
    },
    start: () => (verbose && peekStatus(archive) ? print(`Archive:  ${archive}`) : undefined),
    list({ path, size, target, modified }) {
      const length = target === undefined ? size : encodeName(target).length;
      const lines = [
        ...heading(),
        `${String(length).padStart(9)}  ${formatMinute(modified.toISOString())}   ${path}`,
      ];
      [count, bytes] = [count + 1, bytes + length];
      return print(...lines);
    },
    finish() {
      if (mode === 'list')
        return print(
          ...heading(),
          `---------${' '.repeat(21)}-------`,
          `${String(bytes).padStart(9)}${' '.repeat(21)}${files(count)}`,
        );
      if (mode === 'test' && command.exitStatus === 0)
        return print(
          `No errors detected in ${job.selects ? `${archive} for the ${files(count)} tested` : `compressed data of ${archive}`}.`,
        );
      return verbose && links.length > 0 ? print('finishing deferred symbolic links:', ...links) : undefined;
    },
  };
}
