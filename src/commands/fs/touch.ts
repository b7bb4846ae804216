import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../../cli/base-command.js';
import { changeFlags, changeOptions } from '../../cli/fs/changes.js';
import { expandOperands, forEachPath } from '../../cli/fs/operands.js';
import { literalFlag, plainOperand } from '../../cli/globs.js';
import { instantFlag } from '../../cli/time/flags.js';
import { checkParent, isMissing, Job, statusOf, touch } from '../../lib/fs/internal.js';

export default class Touch extends BaseCommand {
  static override summary = "Set files' times, and make the files that are missing";
  static override examples = [
    'sundry fs touch dist/.nojekyll',
    "sundry fs touch -d 2025-01-01T00:00Z 'dist/**'",
    'sundry fs touch -r source.c object.o',
  ];
  static override args = {
    path: Args.string({ description: 'Files or globs.', multiple: true, required: true }),
  };
  static override flags = {
    date: instantFlag({ char: 'd', summary: 'Use this time. The default is now.', exclusive: ['reference'] }),
    reference: Flags.string({ char: 'r', summary: "Use this file's times.", helpValue: 'FILE' }),
    accessed: Flags.boolean({ char: 'a', summary: 'Set only the time of the last access.' }),
    modified: Flags.boolean({ char: 'm', summary: 'Set only the time of the last modification.' }),
    'no-create': Flags.boolean({ char: 'c', summary: 'Do not create a file that is missing.' }),
    'no-dereference': Flags.boolean({ char: 'h', summary: "Set a link's own times, and make no file." }),
    literal: literalFlag,
    ...changeFlags,
  };

  /** `extraNanoseconds` are added to `--date`. */
  declare toolOptions: { extraNanoseconds?: bigint };

  static override namesake = 'touch';

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Touch);
    const follow = !flags['no-dereference'];
    const model =
      flags.reference === undefined ? undefined : statusOf(plainOperand(flags.reference), { follow });
    const { extraNanoseconds = 0n } = this.toolOptions;
    const date =
      flags.date === undefined ? undefined : BigInt(Math.round(flags.date * 1000)) * 1000n + extraNanoseconds;
    const accessed = flags.modified && !flags.accessed ? 'keep' : (model?.atimeNs ?? date);
    const modified = flags.accessed && !flags.modified ? 'keep' : (model?.mtimeNs ?? date);
    const job = new Job(changeOptions(this, flags));
    await forEachPath(
      this,
      await expandOperands(this, args.path, { literal: flags.literal, creates: true }),
      async (path) => {
        if (flags['no-create'] && isMissing(path, follow)) return;
        if (!follow) statusOf(path, { action: 'cannot touch' });
        checkParent(path, `cannot touch '${path}'`);
        await job.perform({ action: 'touch', path }, () => touch(path, { accessed, modified }, follow));
      },
    );
  }
}
