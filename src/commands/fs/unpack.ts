import { Args } from '@oclif/core';
import { DISCARD } from '../../cli/archive/convert.js';
import { expandToOne } from '../../cli/archive/operands.js';
import { printAsTar } from '../../cli/archive/print-as-tar.js';
import { printAsUnzip } from '../../cli/archive/print-as-zip.js';
import { printAsSundry } from '../../cli/archive/printer.js';
import type { UnpackToolOptions } from '../../cli/archive/tool-options.js';
import { unpackFlags } from '../../cli/archive/unpack-flags.js';
import { spellingOfTool } from '../../cli/parse/hints.js';
import { BaseCommand } from '../../cli/base-command.js';
import { plainOperand } from '../../cli/globs.js';
import { listArchive, unpack, type UnpackOptions } from '../../lib/archive/index.js';
import { archiveFileChunks } from '../../lib/archive/internal.js';
import { FileExistsError } from '../../lib/errors/index.js';
import { pump, unquote } from '../../lib/io/index.js';

const PRINTERS = { sundry: printAsSundry, tar: printAsTar, unzip: printAsUnzip };

export default class Unpack extends BaseCommand {
  static override summary = 'Unpack or list a tar or zip archive';
  static override description =
    'The format is detected from the content, and may be compressed with gzip, bzip2, xz or zstd. Nothing is written ' +
    'outside DIR, and nothing in DIR changes until the whole archive has been read. Entries that are unsafe are ' +
    'named and left out, and the status is then 1.';

  static override usage = 'fs unpack [ARCHIVE [MEMBER...]] [FLAGS]';

  static override examples = [
    { description: 'Unpack into a folder', command: 'sundry fs unpack release.tar.gz -C out' },
    {
      description: 'Take the programs alone, without the folders above them',
      command: "sundry fs unpack tool-1.2.zip '*/bin' -C ~/.local/bin --strip 2",
    },
    { description: 'List with modes, sizes and times', command: 'sundry fs unpack --list -v release.tar.xz' },
    { description: 'Print one file', command: 'sundry fs unpack -O tool.tgz package/package.json' },
    {
      description: 'Unpack from a pipe',
      command: 'sundry decrypt notes.tgz.age | sundry fs unpack -C restored',
    },
  ];

  static override args = {
    archive: Args.string({
      description:
        "The archive, or '-' for stdin, which is the default. Then any MEMBERs: paths or globs, as the archive has " +
        'them, to take with all below them.',
      multiple: true,
    }),
  };

  static override flags = unpackFlags;

  declare toolOptions: UnpackToolOptions;

  static override otherSpellings = [
    [/^(-[xzfjJk]|--wildcards)$/, spellingOfTool('tar')],
    [/^-[doql]$/, spellingOfTool('unzip')],
  ] as const;

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Unpack);
    const { signal, stdout } = this;
    const {
      strip,
      flatten,
      preserve,
      literal,
      verbose,
      'dry-run': dryRun,
      'refuse-existing': refusesExisting,
    } = flags;
    const [operand = '-', ...members] = args.archive ?? [];
    const path = await expandToOne(operand, { signal, literal });
    const archive = path === '-' ? (await this.openInput()).chunks({ signal }) : path;
    const words = members.map(unquote);
    const negations = literal ? [] : words.filter((word) => /^!./s.test(word));

    const { readMembers, readExclusions, keepFolderModes, keepTypes } = this.toolOptions;
    const options: UnpackOptions = {
      ...{ signal, strip, flatten, preserve, literal, dryRun, keepFolderModes, keepTypes },
      members: [
        ...words.filter((word) => !negations.includes(word)),
        ...(flags['member-regex'] ?? []),
        ...((await readMembers?.(this)) ?? []),
      ],
      exclude: [
        ...(flags.exclude ?? []),
        ...(flags['exclude-regex'] ?? []),
        ...((await readExclusions?.(this)) ?? []),
        ...negations.map((word) => `./${word.slice(1)}`),
      ],
      overwrite: !flags['no-clobber'] && !refusesExisting,
      owners: preserve && !flags['no-same-owner'],
      umask: flags['no-same-permissions'] || undefined,
      safeLinks: flags['safe-links'],
      keepDirectorySymlink: flags['keep-directory-symlink'],
      allowUnended: flags['allow-unended'],
      nameEncoding: flags['name-encoding'],
      maxSize: flags['max-size'],
      maxEntries: flags['max-entries'],
      maxWindow: flags['max-window'],
      onExisting: (path) =>
        refusesExisting && this.fail(new FileExistsError(`cannot write '${path}'`, { path })),
      onMissing: (error) => this.fail(error),
      onRefused: (error) => this.fail(error),
      onWarning: (message) => this.stderr.warn(message),
    };

    const directory = plainOperand(flags.directory ?? '.');
    const mode = flags.list ? 'list' : flags['to-stdout'] ? 'print' : flags.test ? 'test' : 'unpack';
    const job = {
      mode,
      verbose: verbose || (mode === 'unpack' && dryRun),
      strip,
      archive: path,
      directory: flags.directory,
      selects: Boolean(options.members?.length || options.exclude?.length),
    } as const;
    const printer = PRINTERS[flags['print-as'] ?? 'sundry'](this, job);
    Object.assign(options, printer.callbacks);
    await printer.start?.();
    if (mode === 'list') for await (const entry of listArchive(archive, options)) await printer.list(entry);
    else if (mode === 'print') await pump(archiveFileChunks(archive, options), stdout, { signal });
    else if (mode === 'test')
      await this.withProgress('Testing', (task) =>
        pump(archiveFileChunks(archive, { ...options, ...task }), DISCARD),
      );
    else await this.withProgress('Unpacking', (task) => unpack(archive, directory, { ...options, ...task }));
    await printer.finish?.();
  }
}
