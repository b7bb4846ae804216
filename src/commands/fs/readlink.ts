import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../../cli/base-command.js';
import { ExitStatus } from '../../cli/errors.js';
import { jsonFlag } from '../../cli/flags.js';
import { nullFlag } from '../../cli/fs/flags.js';
import { expandOperands, forEachPath } from '../../cli/fs/operands.js';
import { literalFlag } from '../../cli/globs.js';
import { createSystemError } from '../../lib/errors/index.js';
import { readLink } from '../../lib/fs/index.js';
import { peekStatus, statusOf } from '../../lib/fs/internal.js';

const ACTION = 'cannot read the link';

export default class Readlink extends BaseCommand {
  static override summary = 'Print the targets of symbolic links';
  static override description =
    "The status is 1 if a path is not a link. 'fs realpath' follows links to their end.";
  static override examples = ['sundry fs readlink current'];
  static override args = {
    path: Args.string({ description: 'Links or globs.', multiple: true, required: true }),
  };
  static override flags = {
    'no-newline': Flags.boolean({ char: 'n', summary: 'Print nothing after the text.' }),
    quiet: Flags.boolean({ char: 'q', summary: 'Print no message for a path that is not a link.' }),
    literal: literalFlag,
    null: nullFlag,
    json: jsonFlag,
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Readlink);
    const end = flags['no-newline'] ? '' : flags.null ? '\0' : '\n';
    await forEachPath(
      this,
      await expandOperands(this, args.path, { literal: flags.literal }),
      async (path) => {
        if (flags.quiet && !peekStatus(path)?.isSymbolicLink())
          return void (this.exitStatus = ExitStatus.failure);
        if (!statusOf(path, { action: ACTION }).isSymbolicLink())
          throw createSystemError('EINVAL', `${ACTION} '${path}'`, {
            path,
            reason: 'it is no symbolic link',
          });
        const target = readLink(path);
        await this.stdout.record({ path, target }, this.stdout.name(target), end);
      },
    );
  }
}
