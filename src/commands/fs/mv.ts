import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../../cli/base-command.js';
import { changeFlags, withChanges } from '../../cli/fs/changes.js';
import { noClobberFlag, noTargetDirectoryFlag } from '../../cli/fs/flags.js';
import { expandOperands, forEachTarget } from '../../cli/fs/operands.js';
import { movePath } from '../../lib/fs/index.js';

export default class Mv extends BaseCommand {
  static override summary = 'Move or rename files and folders';
  static override description =
    'To another file system it copies, with modes, times, owners and links, and removes the source only once the copy is whole.';
  static override examples = [
    '<%= config.bin %> fs mv draft.md final.md',
    "<%= config.bin %> fs mv -n '*.log' archive/",
    '<%= config.bin %> fs mv build /mnt/releases/v2',
  ];
  static override args = {
    source: Args.string({ description: 'Files, folders or globs.', multiple: true, required: true }),
    destination: Args.string({ description: 'The new path, or a folder to move into.', required: true }),
  };
  static override flags = {
    'no-clobber': noClobberFlag,
    force: Flags.boolean({ char: 'f', summary: 'Accepted and ignored, since nothing is ever asked.' }),
    recursive: Flags.boolean({
      char: 'r',
      summary: 'Accepted and ignored, since a folder always moves whole.',
    }),
    preserve: Flags.boolean({
      char: 'p',
      summary: 'Accepted and ignored, since modes, times and owners are always kept.',
    }),
    'no-target-directory': noTargetDirectoryFlag,
    ...changeFlags,
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Mv);
    const sources = await expandOperands(this, args.source);
    const overwrite = !flags['no-clobber'];
    await withChanges(this, flags, 'Moving', (options) =>
      forEachTarget(
        this,
        sources,
        args.destination,
        { exact: flags['no-target-directory'], overwrite },
        (source, target) => movePath(source, target, { ...options, overwrite }),
      ),
    );
  }
}
