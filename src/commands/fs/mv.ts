import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../../cli/base-command.js';
import { changeFlags, gnuVerboseFlag, withChanges } from '../../cli/fs/changes.js';
import { isWithin, type Operands, selectOperands, withoutRepeats } from '../../cli/fs/operands.js';
import {
  forEachTarget,
  noClobberFlag,
  splitOperands,
  targetFlags,
  updateFlag,
} from '../../cli/fs/transfer.js';
import { literalFlag } from '../../cli/globs.js';
import { IllegalArgumentError } from '../../lib/errors/index.js';
import { walk } from '../../lib/fs/index.js';
import { Mover, peekStatus, trimSeparators } from '../../lib/fs/internal.js';

export default class Mv extends BaseCommand {
  static override summary = 'Move or rename files and folders';
  static override description =
    'To another file system it copies, with modes, times, owners and links, and removes the source only once the copy is on the disk.';
  static override examples = [
    'sundry fs mv draft.md final.md',
    "sundry fs mv -n '*.log' archive/",
    'sundry fs mv build /mnt/releases/v2',
  ];
  static override usage = ['fs mv [FLAGS] SOURCE... DESTINATION', 'fs mv [FLAGS] -t DIR SOURCE...'];
  static override args = {
    path: Args.string({
      description:
        'The sources: files, folders or globs. Then, unless -t is given, the destination: the new path, or a folder to move into.',
      multiple: true,
      required: true,
    }),
  };
  static override flags = {
    'no-clobber': noClobberFlag,
    update: updateFlag,
    force: Flags.boolean({ char: 'f', summary: 'Nothing is ever asked.', hidden: true }),
    recursive: Flags.boolean({ char: 'r', summary: 'A folder always moves whole.', hidden: true }),
    preserve: Flags.boolean({ char: 'p', summary: 'Modes, times and owners are always kept.', hidden: true }),
    ...targetFlags,
    literal: literalFlag,
    ...changeFlags,
    'gnu-verbose': gnuVerboseFlag,
  };

  static override namesake = 'mv';

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Mv);
    const [operands, destination] = splitOperands(args.path, flags);
    const { paths, matches, skip } = await selectOperands(this, operands, { literal: flags.literal });
    const overwrite = !flags['no-clobber'];
    await withChanges(this, flags, 'Moving', (options) => {
      const mover = new Mover({ ...options, overwrite, update: flags.update });
      return forEachTarget(
        this,
        [outermost(withoutRepeats(paths, matches), matches), destination],
        { ...flags, overwrite },
        (source, target) => {
          refuseSplitting(source, skip);
          return mover.move(source, target);
        },
      );
    });
  }
}

/** `**` names a folder and then what it holds, which goes with it. */
function outermost(paths: readonly string[], matches: ReadonlySet<string>): string[] {
  const folders = new Set<string>();
  return paths.filter((path) => {
    if (!matches.has(path)) return true;
    if (isWithin(folders, path)) return false;
    const trimmed = trimSeparators(path);
    if (!/(^|\/)\.\.?$/.test(trimmed) && peekStatus(trimmed)?.isDirectory()) folders.add(trimmed);
    return true;
  });
}

function refuseSplitting(source: string, skip: Operands['skip']): void {
  if (!skip || !peekStatus(source)?.isDirectory()) return;
  for (const entry of walk(source, { hidden: true }))
    if (skip(entry))
      throw new IllegalArgumentError(`cannot move '${source}': it holds '${entry.path}', which is to stay`, {
        hint: 'a folder moves whole; copy it and then remove it, each with the same ! operand',
      });
}
