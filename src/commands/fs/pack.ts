import { Args, Flags } from '@oclif/core';
import { printEntry } from '../../cli/archive/entries.js';
import { CHOOSING, COMMON, excludeFlags, REPORTING, verboseFlag } from '../../cli/archive/flags.js';
import { readSourceDate, storedTimeFlag } from '../../cli/archive/times.js';
import type { PackToolOptions } from '../../cli/archive/tool-options.js';
import { quoteAsTar } from '../../cli/archive/print-as-tar.js';
import { describeAsZip } from '../../cli/archive/print-as-zip.js';
import { spellingOfTool } from '../../cli/parse/hints.js';
import { BaseCommand } from '../../cli/base-command.js';
import { UsageError } from '../../cli/errors.js';
import { dryRunFlag, integerFlag, jsonFlag, outputFlag } from '../../cli/flags.js';
import { globFlag, literalFlag, plainOperand, selectPaths } from '../../cli/globs.js';
import { type ArchiveSink, pack, type PackOptions } from '../../lib/archive/index.js';
import { PACK_FORMATS } from '../../lib/archive/internal.js';
import { TaskErrors } from '../../lib/errors/index.js';
import { asPrefix } from '../../lib/fs/internal.js';

const STORED = 'What is stored';

export default class Pack extends BaseCommand {
  static override summary = 'Pack files and folders as a tar, tar.gz, tar.zst or zip archive';
  static override description =
    'Links are stored as links. If a path cannot be read, each such path is named and no archive is made.';

  static override usage = 'fs pack PATH... [FLAGS]';

  static override examples = [
    { description: 'Pack a release', command: 'sundry fs pack dist README.md -o release.tar.gz' },
    {
      description: "Zip a folder's contents, with the same bytes on every run",
      command: "sundry fs pack -C build . --exclude '*.map' --reproducible -o site.zip",
    },
    {
      description: 'Pack and encrypt',
      command: 'sundry fs pack --format tar.zst notes | sundry encrypt -p -o notes.tar.zst.age',
    },
  ];

  static override args = {
    path: Args.string({ description: 'Files, folders or globs.', multiple: true }),
  };

  static override flags = {
    output: { ...outputFlag, helpGroup: COMMON },
    directory: Flags.string({
      char: 'C',
      summary: 'Look for every PATH in this folder, and name entries from there.',
      helpValue: 'DIR',
      helpGroup: COMMON,
    }),
    format: Flags.option({
      helpValue: 'FORMAT',
      options: PACK_FORMATS,
      summary: "The default comes from the output's name, and is otherwise tar.",
      helpGroup: COMMON,
    })(),
    gzip: Flags.boolean({ char: 'z', summary: 'The same as --format tar.gz.', helpGroup: COMMON }),
    level: integerFlag({
      summary:
        'The compression level: for tar.gz and zip 0 to 9 (default 6), for tar.zst 1 to 19 (default 3).',
      helpGroup: COMMON,
    }),
    update: Flags.boolean({ summary: 'Keep the other entries of the zip that -o names.', helpGroup: COMMON }),
    ...excludeFlags,
    follow: Flags.boolean({
      char: 'L',
      aliases: ['dereference'],
      summary: 'Follow symbolic links, and store what they point to.',
      helpGroup: CHOOSING,
    }),
    'no-recursion': Flags.boolean({ summary: 'Store a folder without its contents.', helpGroup: CHOOSING }),
    literal: { ...literalFlag, helpGroup: CHOOSING },
    reproducible: Flags.boolean({
      summary: 'Give the same bytes for the same content. SOURCE_DATE_EPOCH sets the stored time.',
      helpGroup: STORED,
    }),
    flatten: Flags.boolean({
      summary: 'Store each file under its base name, and no folders.',
      helpGroup: STORED,
    }),
    executable: globFlag({
      summary: 'Store the files that match as executable. Windows has no such permission to copy.',
      multiple: true,
      helpGroup: STORED,
    }),
    modified: storedTimeFlag({
      summary: 'Store this time for every entry, such as 2024-05-01T12:00:00Z or @1700000000.',
      helpGroup: STORED,
    }),
    uid: integerFlag({ summary: 'Store this owner for every entry of a tar.', helpGroup: STORED }),
    gid: integerFlag({ summary: 'Store this group for every entry of a tar.', helpGroup: STORED }),
    verbose: { ...verboseFlag, helpGroup: REPORTING },
    'dry-run': { ...dryRunFlag, helpGroup: REPORTING },
    json: { ...jsonFlag, helpGroup: REPORTING },
    'print-as': Flags.option({
      helpValue: 'TOOL',
      options: ['tar', 'zip'] as const,
      summary: "Entries are printed in the tool's own format.",
      hidden: true,
    })(),
  };

  declare toolOptions: PackToolOptions;

  static override otherSpellings = [
    [/^-[cfajJ]$/, spellingOfTool('tar')],
    [/^-[rqxy\d]$/, spellingOfTool('zip')],
  ] as const;

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Pack);
    const {
      format,
      gzip,
      level,
      executable,
      flatten,
      update,
      reproducible,
      literal,
      'dry-run': dryRun,
    } = flags;
    const { addPaths, readExclusions, findOwners } = this.toolOptions;
    if (!args.path?.length && !addPaths) throw new UsageError('missing PATH');
    const cwd = flags.directory && plainOperand(flags.directory);
    const file = (flags.output ?? '-') === '-' ? undefined : plainOperand(flags.output!);
    const takesStdout = file === undefined && !dryRun;
    if (takesStdout && this.stdout.isTerminal)
      throw new UsageError('an archive is not written to a terminal', { hint: 'use -o FILE, or a pipe' });

    const prefix = asPrefix(cwd ?? '');
    const asTyped = (path: string): string => (path.startsWith(prefix) ? path.slice(prefix.length) : path);
    const style = flags['print-as'];
    const onEntry: PackOptions['onEntry'] = (entry, { path, replaces }) => {
      let text = entry.path;
      if (style === 'zip') text = describeAsZip(entry, replaces);
      if (style === 'tar')
        text = quoteAsTar(entry.type === 'directory' ? asTyped(path).replace(/\/*$/, '/') : asTyped(path));
      if (takesStdout) return flags.verbose && this.stderr.note(text);
      return (flags.verbose || flags.json || dryRun) && printEntry(this.stdout, entry, text);
    };

    const modified =
      flags.modified !== undefined
        ? new Date(Math.floor(flags.modified))
        : reproducible
          ? readSourceDate()
          : undefined;
    const { paths: typed, leavesOut } = await selectPaths(args.path ?? [], {
      cwd,
      literal,
      signal: this.signal,
    });
    const paths = (await addPaths?.(typed, this)) ?? typed;
    const options: PackOptions = {
      ...{ cwd, format, gzip, level, executable, flatten, update, reproducible, modified, dryRun, onEntry },
      exclude: [
        ...(flags.exclude ?? []),
        ...(flags['exclude-regex'] ?? []),
        ...((await readExclusions?.(this)) ?? []),
      ],
      skip: leavesOut && ((path) => leavesOut(asTyped(path))),
      uid: flags.uid,
      gid: flags.gid,
      ...findOwners?.(),
      follow: flags.follow,
      recursive: !flags['no-recursion'],
      onWarning: (message) => this.stderr.warn(message),
      onChanged: (error) => this.fail(error),
    };
    const stdout: ArchiveSink = { fd: this.stdout.descriptor, write: (chunk) => this.stdout.write(chunk) };
    try {
      await this.withProgress('Packing', (task) => pack(paths, file ?? stdout, { ...options, ...task }));
    } catch (error) {
      if (!(error instanceof TaskErrors)) throw error;
      for (const failure of error) await this.fail(failure);
    }
  }
}
