import { Args } from '@oclif/core';
import { BaseCommand } from '../../cli/base-command.js';
import { UsageError } from '../../cli/errors.js';
import { findFlags, joinPrograms } from '../../cli/fs/find/flags.js';
import { planSearch } from '../../cli/fs/find/plan.js';
import { Search } from '../../cli/fs/find/search.js';
import { selectOperands } from '../../cli/fs/operands.js';
import { refuseFindSpelling } from '../../cli/fs/spelling.js';

export default class Find extends BaseCommand {
  static override summary = 'Find files below folders, and print, remove or process them';
  static override description =
    'Paths start with DIR as typed and come in byte order. DIR itself is left out. A path must pass every kind of test, and any one use of --name, --path or --type. --size, --largest and --newest look only at regular files unless --type or an operator is given.';
  static override examples = [
    "sundry fs find src --type f --name '*.ts' --exclude node_modules",
    'sundry fs find --size +10M --newer 2025-01-01',
    "sundry fs find dist --name '*.map' --delete",
    'sundry fs find bin --type f --not --executable --exec chmod +x {} +',
    'sundry fs find /var/log --largest 10 -0 | xargs -0 du -h',
  ];
  static override args = {
    dir: Args.string({ description: 'Folders to search. The default is the working one.', multiple: true }),
  };
  static override flags = findFlags;

  override execute(): ReturnType<BaseCommand['execute']> {
    this.argv = joinPrograms(this.argv);
    return super.execute();
  }

  static override namesake = 'find';

  async run(): Promise<void> {
    refuseFindSpelling(this.argv);
    const { args, flags } = await this.parse(Find);
    const search = new Search(this, flags);
    const { step, ranked, reach, options } = planSearch(flags, this.typedFlags, search);
    if (reach === 'all' && !args.dir)
      throw new UsageError('refusing to remove everything in the working folder', {
        hint: 'name the folder, or add a test',
      });
    const { paths, skip } = await selectOperands(this, args.dir ?? ['.'], {
      literal: flags.literal,
      exclude: flags.exclude,
      throughLinks: !flags.delete,
    });
    await this.forEachInput(paths, async (root) => {
      if (flags.delete)
        search.deleter.guard(root, reach, !flags.self || flags['follow-operands'] || root.endsWith('/'));
      await search.walk(root, { ...options, skip }, step);
    });
    if (ranked) await search.visit([ranked.ranking.take()], ranked.act);
    await search.finish();
  }
}
