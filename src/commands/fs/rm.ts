import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../../cli/base-command.js';
import { UsageError } from '../../cli/errors.js';
import { changeFlags, withChanges } from '../../cli/fs/changes.js';
import { expandOperands, forEachPath, suggestRecursion } from '../../cli/fs/operands.js';
import { removePath } from '../../lib/fs/index.js';
import { parentOf, trimSeparators } from '../../lib/fs/internal.js';

export default class Rm extends BaseCommand {
  static override summary = 'Remove files and folders';
  static override description =
    "It refuses the root, the home folder, '.', '..' and an empty operand. A link is removed itself, and no wildcard goes through one.";
  static override examples = [
    '<%= config.bin %> fs rm -rf dist coverage',
    "<%= config.bin %> fs rm 'src/**/*.map'",
    "<%= config.bin %> fs rm -r --dry-run 'packages/*/node_modules'",
  ];
  static override args = { path: Args.string({ description: 'Files, folders or globs.', multiple: true }) };
  static override flags = {
    recursive: Flags.boolean({
      char: 'r',
      charAliases: ['R'],
      summary: 'Remove folders with all that they hold.',
    }),
    force: Flags.boolean({
      char: 'f',
      summary: 'Accept a path that is missing, or a glob that matches nothing.',
    }),
    ...changeFlags,
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Rm);
    const { recursive, force } = flags;
    if (!args.path && !force) throw new UsageError('missing PATH', { hint: "see 'sundry fs rm --help'" });
    const paths = await expandOperands(this, args.path ?? [], { throughLinks: false });
    const removed = new Set<string>();
    await withChanges(this, flags, 'Removing', (options) =>
      forEachPath(this, paths, async (path) => {
        if (isWithin(removed, path)) return;
        await removePath(path, { ...options, recursive, force }).catch((error) =>
          suggestRecursion(error, path),
        );
        removed.add(trimSeparators(path));
      }),
    );
  }
}

/** `**` names a folder and then what it held, which is no longer there to be missed. */
function isWithin(paths: ReadonlySet<string>, path: string): boolean {
  for (let current = trimSeparators(path); !paths.has(current);) {
    const parent = trimSeparators(parentOf(current));
    if (parent === current || current.endsWith('..')) return false;
    current = parent;
  }
  return true;
}
