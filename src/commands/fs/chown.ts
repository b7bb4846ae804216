import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../../cli/base-command.js';
import { changeFlags, changeOptions } from '../../cli/fs/changes.js';
import { expandOperands, forEachPath } from '../../cli/fs/operands.js';
import { changeOwners, parseOwner } from '../../lib/fs/internal.js';

export default class Chown extends BaseCommand {
  static override summary = 'Change the owners and groups of files';
  static override examples = [
    '<%= config.bin %> fs chown -R www-data:www-data public',
    "<%= config.bin %> fs chown :1000 'data/*.db'",
  ];
  static override args = {
    owner: Args.string({
      description: "USER, USER:GROUP, :GROUP, or USER: for the user's login group, by name or number.",
      required: true,
    }),
    path: Args.string({ description: 'Files or globs.', multiple: true, required: true }),
  };
  static override flags = {
    recursive: Flags.boolean({
      char: 'R',
      summary: 'Change all that a folder holds too, following no link.',
    }),
    'no-dereference': Flags.boolean({ summary: 'Change a link itself, and not what it leads to.' }),
    ...changeFlags,
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Chown);
    const { recursive } = flags;
    const owner = parseOwner(args.owner);
    const options = {
      ...changeOptions(this, flags),
      recursive,
      follow: !recursive && !flags['no-dereference'],
    };
    await forEachPath(this, await expandOperands(this, args.path), (path) =>
      changeOwners(path, owner, options),
    );
  }
}
