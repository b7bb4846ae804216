import { isAbsolute } from 'node:path';
import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../../cli/base-command.js';
import { UsageError } from '../../cli/errors.js';
import { changeFlags, gnuVerboseFlag, withChanges } from '../../cli/fs/changes.js';
import { excludeFlag } from '../../cli/fs/flags.js';
import { forEachPath, isWithin, selectOperands, suggestRecursion } from '../../cli/fs/operands.js';
import { literalFlag, selectPaths } from '../../cli/globs.js';
import { removePath } from '../../lib/fs/index.js';
import { excludeMatcher, peekStatus, trimSeparators } from '../../lib/fs/internal.js';

export default class Rm extends BaseCommand {
  static override summary = 'Remove files and folders';
  static override description =
    "It refuses the root, the home folder, '.', '..' and an empty operand. A link is removed itself, and no wildcard goes through one.";
  static override examples = [
    'sundry fs rm -rf dist coverage',
    "sundry fs rm 'src/**/*.map'",
    "sundry fs rm -r 'dist/*' '!dist/bundle.js'",
    "sundry fs rm -r --dry-run 'packages/*/node_modules'",
  ];
  static override args = { path: Args.string({ description: 'Files, folders or globs.', multiple: true }) };
  static override flags = {
    recursive: Flags.boolean({
      char: 'r',
      charAliases: ['R'],
      summary: 'Remove folders and their contents.',
    }),
    force: Flags.boolean({
      char: 'f',
      summary: 'Accept a path that is missing, or a glob that matches nothing.',
    }),
    dir: Flags.boolean({ char: 'd', summary: 'Remove a folder that is empty.' }),
    exclude: excludeFlag,
    literal: literalFlag,
    ...changeFlags,
    'gnu-verbose': gnuVerboseFlag,
  };

  /** `globFlag` is the tool's flag that would have made the operands globs. */
  declare toolOptions: { globFlag?: string | undefined };

  static override namesake = 'rm';

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Rm);
    const { recursive, force, exclude, literal, dir: emptyFolder } = flags;
    if (!args.path && !force) throw new UsageError('missing PATH', { hint: "see 'sundry fs rm --help'" });
    const rules = { literal, exclude, throughLinks: false, mayBeEmpty: force };
    const { paths, matches, skip } = await selectOperands(this, args.path ?? [], rules);
    if (literal) await this.#warnOfGlobs(paths);
    const isKept = exclude && belowExcluded(exclude);
    // `**` names a folder and then what it held, which is no longer there to be missed.
    const removed = new Set<string>();
    await withChanges(this, flags, 'Removing', (options) =>
      forEachPath(this, paths, async (path) => {
        if ((matches.has(path) && isWithin(removed, path)) || isKept?.(path)) return;
        const counts = matches.size > 0 && peekStatus(path) !== undefined;
        await removePath(path, { ...options, recursive, force, emptyFolder, exclude, skip }).catch((error) =>
          suggestRecursion(error, path),
        );
        if (counts) removed.add(trimSeparators(path));
      }),
    );
  }

  async #warnOfGlobs(names: readonly string[]): Promise<void> {
    const { globFlag } = this.toolOptions;
    for (const name of globFlag ? names : []) {
      const { matches } = await selectPaths([name], { signal: this.signal, onError: () => {} });
      if ([...matches].some((path) => peekStatus(path)))
        await this.stderr.warn(`nothing is named '${name}'; add ${globFlag} to remove what it matches`);
    }
  }
}

/** A shell that expands `**` itself hands over the files in an excluded folder one by one. */
function belowExcluded(exclude: readonly string[]): (path: string) => boolean {
  const isExcluded = excludeMatcher(exclude);
  return (path) =>
    !isAbsolute(path) &&
    [...path.matchAll(/(?<!^\.|\.\.)\/(?=[^/])/g)].some(({ index }) =>
      isExcluded({ path: path.slice(0, index), type: 'directory' }),
    );
}
