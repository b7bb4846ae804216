import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../../cli/base-command.js';
import { ExitStatus } from '../../cli/errors.js';
import { plainOperand } from '../../cli/globs.js';
import { isMount } from '../../lib/fs/index.js';
import { findStatus, isSame } from '../../lib/fs/internal.js';

export default class Test extends BaseCommand {
  static override summary = 'Test a path, and answer with the exit status';
  static override description =
    'The status is 0 if every test holds and 1 if not. Links are followed, except by --symlink. PATH is never a glob.';
  static override examples = [
    'sundry fs test package.json',
    'sundry fs test --dir dist || npm run build',
    'sundry fs test current --same-as releases/v2',
  ];
  static override args = { path: Args.string({ description: 'What to test.', required: true }) };
  static override flags = {
    exists: Flags.boolean({
      char: 'e',
      summary: 'It exists, and is not a broken link. This is the default.',
    }),
    file: Flags.boolean({ char: 'f', summary: 'It is a regular file.' }),
    dir: Flags.boolean({ char: 'd', summary: 'It is a folder.' }),
    symlink: Flags.boolean({ char: 'L', summary: 'It is a symbolic link, broken or not.' }),
    mount: Flags.boolean({ summary: 'It is a mount point.' }),
    'same-as': Flags.string({ summary: 'It is the same file as this one.', helpValue: 'OTHER' }),
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Test);
    const path = plainOperand(args.path);
    const other = flags['same-as'] && plainOperand(flags['same-as']);
    const needsTarget =
      !flags.symlink || flags.exists || flags.file || flags.dir || flags.mount || other !== undefined;
    const target = needsTarget ? findStatus(path, { follow: true }) : undefined;
    const holds =
      (!needsTarget || target !== undefined) &&
      (!flags.file || target?.isFile()) &&
      (!flags.dir || target?.isDirectory()) &&
      (!flags.symlink || findStatus(path)?.isSymbolicLink()) &&
      (!flags.mount || isMount(path)) &&
      (other === undefined || isSame(target, findStatus(other, { follow: true })));
    if (!holds) this.exitStatus = ExitStatus.failure;
  }
}
