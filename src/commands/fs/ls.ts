import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../../cli/base-command.js';
import { jsonFlag } from '../../cli/flags.js';
import { nullFlag, typeFlag } from '../../cli/fs/flags.js';
import { Lister } from '../../cli/fs/lister.js';
import { TIME_STYLES } from '../../cli/fs/long-listing.js';
import { selectOperands } from '../../cli/fs/operands.js';
import { literalFlag } from '../../cli/globs.js';

export default class Ls extends BaseCommand {
  static override summary = 'List files and what folders hold';
  static override description =
    'Prints a name on each line, in byte order. With several operands, each line is a path that starts with its operand.';
  static override examples = [
    'sundry fs ls',
    'sundry fs ls -lah src',
    'sundry fs ls packages --type d --json',
  ];
  static override args = {
    path: Args.string({
      description: 'Files, folders or globs. The default is the working folder.',
      multiple: true,
    }),
  };
  static override flags = {
    all: Flags.boolean({ char: 'a', charAliases: ['A'], summary: 'Include names that start with a dot.' }),
    long: Flags.boolean({ char: 'l', summary: 'Add the mode, links, owner, group, size and time.' }),
    directory: Flags.boolean({ char: 'd', summary: 'List a folder itself, and not what it holds.' }),
    'human-readable': Flags.boolean({ char: 'h', summary: 'With -l, print sizes as 1.5K and 20M.' }),
    numeric: Flags.boolean({ summary: 'With -l, print owners and groups by number.' }),
    'time-style': Flags.option({ options: TIME_STYLES })({
      helpValue: 'STYLE',
      summary: "With -l, print times as '2025-01-31 09:30' (the default), in full, or as 'Jan 31 09:30'.",
    }),
    recursive: Flags.boolean({ char: 'R', summary: 'List the folders below too.' }),
    classify: Flags.boolean({
      char: 'F',
      summary: 'Mark folders with /, programs with *, links with @, FIFOs with | and sockets with =.',
    }),
    slashes: Flags.boolean({ char: 'p', summary: 'Mark only folders, with /.', exclusive: ['classify'] }),
    sort: Flags.option({ options: ['name', 'time', 'size'] as const })({
      helpValue: 'KEY',
      summary: 'Sort by name, from the newest down, or from the largest down.',
    }),
    reverse: Flags.boolean({ char: 'r', summary: 'Turn the order round.' }),
    dots: Flags.boolean({ summary: 'As -a, with . and .. too.' }),
    headings: Flags.boolean({
      summary: 'As coreutils: the files first, and then each folder under its name.',
      exclusive: ['json'],
    }),
    type: typeFlag,
    literal: literalFlag,
    null: nullFlag,
    json: jsonFlag,
  };

  static override namesake = 'ls';

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Ls);
    const { paths, skip } = await selectOperands(this, args.path ?? ['.'], { literal: flags.literal });
    const lister = new Lister(this, {
      ...flags,
      skip,
      human: flags['human-readable'],
      timeStyle: flags['time-style'] ?? 'long-iso',
      types: flags.type?.flatMap((use) => use.types),
      end: flags.null ? '\0' : '\n',
    });
    await (flags.headings ? lister.printGrouped(paths) : lister.printFlat(paths));
  }
}
