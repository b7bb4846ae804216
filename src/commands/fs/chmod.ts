import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../../cli/base-command.js';
import { UsageError } from '../../cli/errors.js';
import { changeFlags, changeOptions, gnuVerboseFlag } from '../../cli/fs/changes.js';
import { describeModes } from '../../cli/fs/coreutils.js';
import { forEachPath, selectOperands } from '../../cli/fs/operands.js';
import { literalFlag, plainOperand } from '../../cli/globs.js';
import { exists, getMode, parseMode, umask } from '../../lib/fs/index.js';
import { changeModes } from '../../lib/fs/internal.js';
import { unquote } from '../../lib/io/index.js';

/** In `chmod -x FILE`, the mode looks like a flag. */
const MODE_LETTERS = ['r', 'w', 'x', 'X', 's', 't'] as const;

export default class Chmod extends BaseCommand {
  static override summary = 'Change the modes of files';
  static override examples = [
    "sundry fs chmod +x 'bin/*'",
    'sundry fs chmod 600 key.txt',
    'sundry fs chmod -R u=rwX,go=rX public',
  ];
  static override args = {
    mode: Args.string({ description: 'Octal, as 644, or symbolic, as u+x, -w or go=rX.', required: true }),
    path: Args.string({ description: 'Files or globs.', multiple: true }),
  };
  static override flags = {
    recursive: Flags.boolean({
      char: 'R',
      summary: "Change a folder's contents too, skipping symbolic links.",
    }),
    reference: Flags.string({
      summary: "Use this file's mode, and take every operand as a path.",
      helpValue: 'FILE',
    }),
    literal: literalFlag,
    ...changeFlags,
    'gnu-verbose': gnuVerboseFlag,
    'gnu-changes': Flags.boolean({
      summary: 'Only the modes that change are printed, in the words of GNU coreutils.',
      hidden: true,
      exclusive: ['json'],
    }),
    ...Object.fromEntries(
      MODE_LETTERS.map((char) => [
        `minus-${char}`,
        Flags.boolean({ char, hidden: true, summary: `The mode -${char}.` }),
      ]),
    ),
  };

  static override namesake = 'chmod';

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Chmod);
    const letters = this.typedFlags.map(({ name }) => /^minus-(.)$/.exec(name)?.[1] ?? '').join('');
    const model = flags.reference === undefined ? undefined : getMode(plainOperand(flags.reference));
    const operands = [...(letters || model !== undefined ? [args.mode] : []), ...(args.path ?? [])];
    const change =
      model === undefined ? parseMode(letters ? `-${letters}` : unquote(args.mode), umask()) : () => model;
    if (operands.length === 0) throw new UsageError('missing PATH', { hint: "see 'sundry fs chmod --help'" });
    // Going on would take the right to read from the very files that were to get the mode.
    if (letters === 'r' && /^([0-7]{3,4}|[ugoa]*[+=-][rwxXst]+)$/.test(args.mode) && !exists(args.mode))
      throw new UsageError(`'-r' and '${args.mode}' are both modes`, { hint: "did you mean '-R'?" });
    const { paths, skip } = await selectOperands(this, operands, { literal: flags.literal });
    let unkept = false;
    const options = { ...changeOptions(this, flags), recursive: flags.recursive, follow: true, skip };
    const onModes = async (path: string, modes?: [number, number]): Promise<void> => {
      if (flags['gnu-verbose'] || modes?.[0] !== modes?.[1])
        await this.stdout.text(`${this.stdout.name(describeModes(path, modes))}\n`);
    };
    const report = flags['gnu-verbose'] || flags['gnu-changes'] ? { onChange: undefined, onModes } : {};
    await forEachPath(this, paths, (path) =>
      changeModes(path, change, { ...options, ...report, onUnkept: () => (unkept = true) }),
    );
    if (unkept) await this.stderr.warn('of a mode, Windows keeps only whether the file is read-only');
  }
}
