import { Args, Flags } from '@oclif/core';
import { printEntry, verboseFlag } from '../../cli/archive/entries.js';
import { expandGlobsIn } from '../../cli/archive/operands.js';
import { BaseCommand } from '../../cli/base-command.js';
import { UsageError } from '../../cli/errors.js';
import { dryRunFlag, integerFlag, jsonFlag, outputFlag } from '../../cli/flags.js';
import { STDOUT } from '../../cli/terminal.js';
import { type ArchiveEntry, type ArchiveSink, pack } from '../../lib/archive/index.js';
import { TaskErrors } from '../../lib/errors/index.js';

export default class Pack extends BaseCommand {
  static override summary = 'Pack files and folders as a tar or tar.gz archive';
  static override description =
    'Links are stored as links. If a path cannot be read, each such path is named and no archive is made.';

  static override examples = [
    { description: 'Pack a release', command: 'sundry fs pack dist README.md -o release.tar.gz' },
    {
      description: "Pack a folder's contents, with the same bytes on every run",
      command: "sundry fs pack -C build . --exclude '*.map' --reproducible -o site.tgz",
    },
    {
      description: 'Pack and encrypt',
      command: 'sundry fs pack -z notes | sundry encrypt -p -o notes.tgz.age',
    },
  ];

  static override args = {
    path: Args.string({ description: 'Files, folders or globs.', multiple: true, required: true }),
  };

  static override flags = {
    output: outputFlag,
    directory: Flags.string({
      char: 'C',
      summary: 'Look for every PATH in this folder, and name entries from there.',
      helpValue: 'DIR',
    }),
    gzip: Flags.boolean({
      char: 'z',
      summary: "Compress, as an output named '.gz' or '.tgz' does by itself.",
    }),
    level: integerFlag({ max: 9, summary: 'How hard gzip works, from 0 (store) to 9. The default is 6.' }),
    exclude: Flags.string({
      summary: 'Leave out what matches, with all below it. May be repeated.',
      helpValue: 'GLOB',
      multiple: true,
    }),
    reproducible: Flags.boolean({
      summary: 'Give the same bytes for the same content. SOURCE_DATE_EPOCH sets the stored time.',
    }),
    verbose: verboseFlag,
    'dry-run': dryRunFlag,
    json: jsonFlag,
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Pack);
    const { directory: cwd, gzip, level, exclude, reproducible, 'dry-run': dryRun } = flags;
    const file = flags.output === '-' ? undefined : flags.output;
    const takesStdout = file === undefined && !dryRun;
    if (takesStdout && this.stdout.isTerminal)
      throw new UsageError('an archive is not written to a terminal', { hint: 'use -o FILE, or a pipe' });

    let onEntry: ((entry: ArchiveEntry) => unknown) | undefined;
    if (takesStdout) onEntry = flags.verbose ? ({ path }) => this.stderr.note(path) : undefined;
    else if (flags.verbose || flags.json || dryRun) onEntry = (entry) => printEntry(this.stdout, entry);

    const stdout: ArchiveSink = { fd: STDOUT, write: (chunk) => this.stdout.write(chunk) };
    const modified = reproducible ? readSourceDate() : undefined;
    const paths = await expandGlobsIn(cwd, args.path, this.signal);
    const onWarning = (message: string): Promise<void> => this.stderr.warn(message);
    const options = { cwd, gzip, level, exclude, reproducible, modified, dryRun, onEntry, onWarning };
    try {
      await this.withProgress('Packing', (task) => pack(paths, file ?? stdout, { ...options, ...task }));
    } catch (error) {
      if (!(error instanceof TaskErrors)) throw error;
      for (const failure of error) await this.fail(failure);
    }
  }
}

function readSourceDate(): Date | undefined {
  const text = process.env.SOURCE_DATE_EPOCH;
  if (!text) return undefined;
  if (/^\d{1,11}$/.test(text)) return new Date(Number(text) * 1000);
  throw new UsageError(`SOURCE_DATE_EPOCH is '${text}', which is not a number of seconds since 1970`);
}
