import { Args, Flags } from '@oclif/core';
import { describeInFull, printEntry, verboseFlag } from '../../cli/archive/entries.js';
import { expandToOne } from '../../cli/archive/operands.js';
import { BaseCommand } from '../../cli/base-command.js';
import { dryRunFlag, integerFlag, jsonFlag, sizeFlag } from '../../cli/flags.js';
import { type ArchiveEntry, listArchive, unpack, type UnpackOptions } from '../../lib/archive/index.js';

export default class Unpack extends BaseCommand {
  static override summary = 'Unpack or list a tar, tar.gz, tar.xz or zip archive';
  static override description =
    'The format is told by content. Nothing is written outside DIR, and nothing in DIR changes until the whole ' +
    'archive has been read. Entries that are unsafe are named and left out, and the status is then 1.';

  static override examples = [
    { description: 'Unpack into a folder', command: 'sundry fs unpack release.tar.gz -C out' },
    {
      description: "Drop the archive's top folder",
      command: 'sundry fs unpack tool-1.2.zip -C vendor/tool --strip 1',
    },
    { description: 'List with modes, sizes and times', command: 'sundry fs unpack --list -v release.tar.xz' },
    {
      description: 'Unpack from a pipe',
      command: 'sundry decrypt notes.tgz.age | sundry fs unpack -C restored',
    },
  ];

  static override args = {
    archive: Args.string({ description: "The archive. The default, '-', is stdin." }),
  };

  static override flags = {
    directory: Flags.string({
      char: 'C',
      summary: 'Unpack into this folder, which is created if it is missing. The default is the current one.',
      helpValue: 'DIR',
    }),
    strip: integerFlag({
      summary: 'Drop this many leading names from each path.',
      aliases: ['strip-components'],
    }),
    list: Flags.boolean({
      char: 't',
      summary: 'Print the paths as stored, and unpack nothing. With -v, add modes, sizes, times and links.',
    }),
    preserve: Flags.boolean({
      char: 'p',
      summary: 'Keep modes exactly, set-id bits included, and for root the numeric owners.',
    }),
    'safe-links': Flags.boolean({ summary: 'Refuse symbolic links that may lead outside DIR.' }),
    'max-size': sizeFlag({ summary: 'The most that the files may come to. The default is 64G.' }),
    'max-entries': integerFlag({ summary: 'The most entries to take. The default is 1000000.' }),
    verbose: verboseFlag,
    'dry-run': dryRunFlag,
    json: jsonFlag,
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Unpack);
    const { signal, stdout } = this;
    const path = await expandToOne(args.archive ?? '-', signal);
    const archive = path === '-' ? (await this.openInput()).chunks({ signal }) : path;

    if (flags.list) {
      for await (const entry of listArchive(archive, { signal }))
        await printEntry(stdout, entry, flags.verbose ? describeInFull(entry) : entry.path);
      return;
    }

    const printsEntries = flags.verbose || flags.json || flags['dry-run'];
    const options: UnpackOptions = {
      strip: flags.strip,
      preserve: flags.preserve,
      safeLinks: flags['safe-links'],
      maxSize: flags['max-size'],
      maxEntries: flags['max-entries'],
      dryRun: flags['dry-run'],
      onEntry: printsEntries ? (entry: ArchiveEntry) => printEntry(stdout, entry) : undefined,
      onRefused: (error) => this.fail(error),
      onWarning: (message) => this.stderr.warn(message),
    };
    await this.withProgress('Unpacking', (task) =>
      unpack(archive, flags.directory ?? '.', { ...options, ...task }),
    );
  }
}
