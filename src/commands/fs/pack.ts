import { Args, Flags } from '@oclif/core';
import { printEntry } from '../../cli/archive/entries.js';
import { excludeFlags, verboseFlag } from '../../cli/archive/flags.js';
import { parseInstant, readSourceDate } from '../../cli/archive/times.js';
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

export default class Pack extends BaseCommand {
  static override summary = 'Pack files and folders as a tar, tar.gz, tar.zst or zip archive';
  static override description =
    'Links are stored as links. If a path cannot be read, each such path is named and no archive is made.';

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
    path: Args.string({ description: 'Files, folders or globs.', multiple: true, required: true }),
  };

  static override flags = {
    output: outputFlag,
    directory: Flags.string({
      char: 'C',
      summary: 'Look for every PATH in this folder, and name entries from there.',
      helpValue: 'DIR',
    }),
    format: Flags.option({
      helpValue: 'FORMAT',
      options: PACK_FORMATS,
      summary: "The default is by the output's name, and else tar.",
    })(),
    gzip: Flags.boolean({ char: 'z', summary: 'The same as --format tar.gz.' }),
    level: integerFlag({
      summary: 'How hard to compress: for tar.gz and zip 0 to 9 (default 6), for tar.zst 1 to 19 (3).',
    }),
    ...excludeFlags,
    executable: globFlag({
      summary: 'Store the files that match as executable, which Windows cannot say of them.',
      multiple: true,
    }),
    dereference: Flags.boolean({ char: 'L', aliases: ['follow'], summary: 'Store what links lead to.' }),
    'no-recursion': Flags.boolean({ summary: 'Store a folder without what it holds.' }),
    flatten: Flags.boolean({ summary: 'Store each file under its last name alone, and no folders.' }),
    update: Flags.boolean({ summary: 'Keep the other entries of the zip that -o names.' }),
    reproducible: Flags.boolean({
      summary: 'Give the same bytes for the same content. SOURCE_DATE_EPOCH sets the stored time.',
    }),
    modified: Flags.custom<Date>({
      summary: 'Store this time for every entry: @SECONDS since 1970, or ISO 8601 with an offset or Z.',
      helpValue: 'TIME',
      parse: (text) => Promise.resolve(parseInstant(text)),
    })(),
    uid: integerFlag({ summary: 'Store this owner for every entry of a tar.' }),
    gid: integerFlag({ summary: 'Store this group for every entry of a tar.' }),
    literal: literalFlag,
    verbose: verboseFlag,
    'print-as': Flags.option({
      helpValue: 'TOOL',
      options: ['tar', 'zip'] as const,
      summary: 'Under -v, print what that tool prints.',
    })(),
    'dry-run': dryRunFlag,
    json: jsonFlag,
  };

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

    const modified = flags.modified ?? (reproducible ? readSourceDate() : undefined);
    const { paths, leavesOut } = await selectPaths(args.path, { cwd, literal, signal: this.signal });
    const options: PackOptions = {
      ...{ cwd, format, gzip, level, executable, flatten, update, reproducible, modified, dryRun, onEntry },
      exclude: [...(flags.exclude ?? []), ...(flags['exclude-regex'] ?? [])],
      skip: leavesOut && ((path) => leavesOut(asTyped(path))),
      uid: flags.uid,
      gid: flags.gid,
      follow: flags.dereference,
      recursive: !flags['no-recursion'],
      onWarning: (message) => this.stderr.warn(message),
      onChanged: (error) => this.fail(error),
    };
    const stdout: ArchiveSink = { fd: this.stdout.fd, write: (chunk) => this.stdout.write(chunk) };
    try {
      await this.withProgress('Packing', (task) => pack(paths, file ?? stdout, { ...options, ...task }));
    } catch (error) {
      if (!(error instanceof TaskErrors)) throw error;
      for (const failure of error) await this.fail(failure);
    }
  }
}
