import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../../cli/base-command.js';
import { changeFlags, changeOptions } from '../../cli/fs/changes.js';
import { noTargetDirectoryFlag } from '../../cli/fs/flags.js';
import { expandOperands, forEachTarget } from '../../cli/fs/operands.js';
import { makeLink } from '../../lib/fs/internal.js';

export default class Ln extends BaseCommand {
  static override summary = 'Make hard or symbolic links';
  static override examples = [
    '<%= config.bin %> fs ln -s ../shared/config.json config.json',
    '<%= config.bin %> fs ln -sfn releases/v2 current',
    "<%= config.bin %> fs ln -sr 'tools/*.sh' bin/",
  ];
  static override args = {
    path: Args.string({
      description:
        "The targets, and then the link's path or a folder to make the links in. One target alone is linked into the working folder.",
      multiple: true,
      required: true,
    }),
  };
  static override flags = {
    symbolic: Flags.boolean({ char: 's', summary: 'Make symbolic links.' }),
    force: Flags.boolean({ char: 'f', summary: 'Replace a file or link that is in the way, in one step.' }),
    relative: Flags.boolean({
      char: 'r',
      summary: "Store the way from the link's folder to the target.",
      dependsOn: ['symbolic'],
    }),
    'no-dereference': Flags.boolean({
      char: 'n',
      summary: 'Take a link to a folder as the link to replace, and not as a folder to link into.',
    }),
    'no-target-directory': noTargetDirectoryFlag,
    ...changeFlags,
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Ln);
    const { symbolic, force, relative } = flags;
    const operands = args.path.length > 1 ? args.path : [...args.path, '.'];
    const targets = await expandOperands(this, operands.slice(0, -1));
    const options = { ...changeOptions(this, flags), symbolic, force, relative };
    const rules = { exact: flags['no-target-directory'], follow: !flags['no-dereference'] };
    await forEachTarget(this, targets, operands.at(-1)!, rules, (target, path) =>
      makeLink(target, path, options),
    );
  }
}
