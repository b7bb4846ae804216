import { resolve } from 'node:path';
import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../../cli/base-command.js';
import { changeFlags, changeOptions, gnuVerboseFlag } from '../../cli/fs/changes.js';
import { folderRulesOf, type MkdirToolOptions } from '../../cli/fs/folder-rules.js';
import { expandOperands, forEachPath } from '../../cli/fs/operands.js';
import { literalFlag } from '../../cli/globs.js';
import { FolderMaker, Job } from '../../lib/fs/internal.js';

export default class Mkdir extends BaseCommand {
  static override summary = 'Make folders';
  static override examples = ["sundry fs mkdir -p 'dist/{js,css}'", 'sundry fs mkdir -m 700 secrets'];
  static override args = {
    dir: Args.string({
      description: 'Folders to make. Braces are expanded.',
      multiple: true,
      required: true,
    }),
  };
  static override flags = {
    parents: Flags.boolean({
      char: 'p',
      summary: 'Create missing parent folders too, and accept a folder that exists.',
    }),
    mode: Flags.string({
      char: 'm',
      summary: 'Give it this mode, as chmod reads it, whatever the umask.',
      helpValue: 'MODE',
    }),
    'parents-mode': Flags.string({
      summary: 'The parent folders get a fixed mode too, whatever the umask.',
      hidden: true,
      helpValue: 'MODE',
    }),
    literal: literalFlag,
    ...changeFlags,
    'gnu-verbose': gnuVerboseFlag,
    'print-as': Flags.option({
      helpValue: 'TOOL',
      options: ['install'] as const,
      summary: 'Each new folder is printed in the words of install.',
      hidden: true,
      exclusive: ['json'],
    })(),
  };

  declare toolOptions: MkdirToolOptions;

  static override namesake = 'mkdir';

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Mkdir);
    const { last, above, finish } = folderRulesOf(flags, this.toolOptions);
    const folders = new FolderMaker(new Job(changeOptions(this, flags)));
    await forEachPath(
      this,
      await expandOperands(this, args.dir, { literal: flags.literal, creates: true }),
      async (dir) => {
        const [first] = await folders.make(dir, flags.parents, last, above);
        finish(dir);
        if (first && this.toolOptions.printsFirst)
          await this.stdout.text(`${this.stdout.name(resolve(first))}\n`);
      },
    );
  }
}
