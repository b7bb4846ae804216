import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../../cli/base-command.js';
import { UsageError } from '../../cli/errors.js';
import { changeFlags, changeOptions } from '../../cli/fs/changes.js';
import { forEachPath, selectOperands } from '../../cli/fs/operands.js';
import { literalFlag, plainOperand } from '../../cli/globs.js';
import { changeOwners, parseOwner, statusOf } from '../../lib/fs/internal.js';

export default class Chown extends BaseCommand {
  static override summary = 'Change the owners and groups of files';
  static override examples = [
    'sundry fs chown -R www-data:www-data public',
    "sundry fs chown :1000 'data/*.db'",
  ];
  static override args = {
    owner: Args.string({
      description: "USER, USER:GROUP, :GROUP, or USER: for the user's login group, by name or number.",
      required: true,
    }),
    path: Args.string({ description: 'Files or globs.', multiple: true }),
  };
  static override flags = {
    recursive: Flags.boolean({
      char: 'R',
      summary: "Change a folder's contents too, without following symbolic links.",
    }),
    'no-dereference': Flags.boolean({
      char: 'h',
      summary: 'Change a symbolic link itself instead of its target.',
    }),
    reference: Flags.string({
      summary: "Use this file's owner and group, and take every operand as a path.",
      helpValue: 'FILE',
    }),
    literal: literalFlag,
    ...changeFlags,
  };

  static override namesake = 'chown';

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Chown);
    const { recursive, reference, literal } = flags;
    const model = reference === undefined ? undefined : statusOf(plainOperand(reference), { follow: true });
    const operands = model ? this.typedOperands : args.path;
    if (!operands) throw new UsageError('missing PATH', { hint: "see 'sundry fs chown --help'" });
    const owner = model ? { uid: Number(model.uid), gid: Number(model.gid) } : parseOwner(args.owner);
    const { paths, skip } = await selectOperands(this, operands, { literal });
    const options = {
      ...changeOptions(this, flags),
      recursive,
      skip,
      follow: !recursive && !flags['no-dereference'],
    };
    await forEachPath(this, paths, (path) => changeOwners(path, owner, options));
  }
}
