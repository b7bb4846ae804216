import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../../cli/base-command.js';
import { jsonFlag } from '../../cli/flags.js';
import { nullFlag, typeFlag } from '../../cli/fs/flags.js';
import { formatLongListing, type ListedFile } from '../../cli/fs/long-listing.js';
import { expandOperands, forEachPath } from '../../cli/fs/operands.js';
import { walk } from '../../lib/fs/index.js';
import { describeFile, lastName, peekStatus, statusOf, typeOf } from '../../lib/fs/internal.js';

export default class Ls extends BaseCommand {
  static override summary = 'List files and what folders hold';
  static override description =
    'Prints a name on each line, in byte order. With several operands, each line is a path that starts with its operand.';
  static override examples = [
    '<%= config.bin %> fs ls',
    '<%= config.bin %> fs ls -la src',
    '<%= config.bin %> fs ls packages --type d --json',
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
    type: typeFlag,
    null: nullFlag,
    json: jsonFlag,
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Ls);
    const operands = await expandOperands(this, args.path ?? ['.']);
    const types = flags.type?.flatMap((use) => use.types);
    const end = flags.null ? '\0' : '\n';
    const rows: ListedFile[] = [];

    await forEachPath(this, operands, async (operand) => {
      const status = statusOf(operand, { action: 'cannot list' });
      // Like `ls`, the long form shows a link to a folder as the link.
      const opens =
        !flags.directory && (flags.long ? status : peekStatus(operand, { follow: true }))?.isDirectory();
      const entries = opens
        ? walk(operand, { hidden: flags.all, depth: 1 })
        : [{ path: operand, name: operand, type: typeOf(status) }];
      for (const { path, name: ownName, type } of entries) {
        if (types && !types.includes(type)) continue;
        const name = operands.length > 1 ? path : ownName;
        if (!flags.long && !flags.json) {
          await this.stdout.text(this.stdout.name(name) + end);
          continue;
        }
        try {
          const file = describeFile(path, statusOf(path));
          if (flags.json) await this.stdout.record({ name: lastName(path), ...file }, '');
          else rows.push({ name, file });
        } catch (error) {
          await this.fail(error);
        }
      }
    });
    for (const line of formatLongListing(rows)) await this.stdout.text(this.stdout.name(line) + end);
  }
}
