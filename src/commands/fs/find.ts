import { Args } from '@oclif/core';
import { BaseCommand } from '../../cli/base-command.js';
import { UsageError } from '../../cli/errors.js';
import {
  ACTIONS,
  chain,
  compile,
  type Expression,
  guardsDeletes,
  OPERATORS,
  parseSelection,
  type Step,
} from '../../cli/fs/find/expression.js';
import { findFlags, joinPrograms } from '../../cli/fs/find/flags.js';
import { Search } from '../../cli/fs/find/search.js';
import { isTest, picksFiles, testOf } from '../../cli/fs/find/tests.js';
import { selectOperands } from '../../cli/fs/operands.js';
import { parseBesideTool, refuseFindSpelling } from '../../cli/fs/spelling.js';
import { type Found, Ranking, type SearchOptions, statusOfFound } from '../../lib/fs/internal.js';

export default class Find extends BaseCommand {
  static override summary = 'Find files below folders, and print, remove or process them';
  static override description =
    'Paths start with DIR as typed and come in byte order. DIR itself is left out. A path must pass every kind of test, and any one use of --name, --path or --type. --size, --largest and --newest look only at regular files unless --type or an operator is given.';
  static override examples = [
    "<%= config.bin %> fs find src --type f --name '*.ts' --exclude node_modules",
    '<%= config.bin %> fs find --size +10M --newer 2025-01-01',
    "<%= config.bin %> fs find dist --name '*.map' --delete",
    '<%= config.bin %> fs find bin --type f --not --executable --exec chmod +x {} +',
    '<%= config.bin %> fs find /var/log --largest 10 -0 | xargs -0 du -h',
  ];
  static override args = {
    dir: Args.string({ description: 'Folders to search. The default is the working one.', multiple: true }),
  };
  static override flags = findFlags;

  override execute(): ReturnType<BaseCommand['execute']> {
    this.argv = joinPrograms(this.argv);
    return super.execute();
  }

  async run(): Promise<void> {
    refuseFindSpelling(this.argv);
    const { args, flags } = await parseBesideTool('find', this.parse(Find));
    const places = flags.largest ?? flags.newest;
    if (flags.prune && (flags.delete || flags['bottom-up']))
      throw new UsageError(`--prune cannot be used with --${flags.delete ? 'delete' : 'bottom-up'}`, {
        hint: 'leave folders out with --exclude',
      });
    if (flags.depth === 0 && !flags.self)
      throw new UsageError('--depth: 0 leaves only DIR itself', { hint: 'add --self' });

    const terms = this.typedFlags.filter(
      ({ name }) => isTest(name) || [...ACTIONS, ...OPERATORS].includes(name),
    );
    const onlyFiles =
      (flags.size ?? places) !== undefined &&
      !terms.some(({ name }) => name === 'type' || OPERATORS.includes(name));
    const { selection, actions } = parseSelection(
      onlyFiles ? [{ name: 'type', value: 'f', operandsBefore: 0 }, ...terms] : terms,
    );
    const search = new Search(this, flags);
    const rules = {
      fnmatch: flags.fnmatch,
      follow: flags.follow || flags['follow-operands'] || !flags.self,
      gone: search.deleter.gone,
    };
    const passes = compile(selection, (flag) =>
      isTest(flag.name) ? testOf(flag, rules) : search.action(flag, true),
    );
    const silent = flags.print || flags.delete || flags.exec || flags.format;
    const steps = [
      ...(silent ? [] : [{ name: 'print', value: true }]),
      ...actions.filter(({ name }) => name !== 'quit'),
      ...actions.filter(({ name }) => name === 'quit'),
    ];
    const act = chain(
      steps.map((flag) => search.action(flag, false)),
      true,
    );

    const ranking = places === undefined ? undefined : new Ranking<Found>(places);
    const rank: Step = (found) => {
      ranking!.offer(found, statusOfFound(found)[flags.largest === undefined ? 'mtimeNs' : 'size']);
      return true;
    };
    const least = flags['min-depth'];
    const step = chain(
      [...(least ? [({ depth }: Found) => depth >= least] : []), passes, ranking ? rank : act],
      true,
    );

    const whole: Expression = {
      kind: 'all',
      parts: [selection, ...actions.map((flag) => ({ kind: 'term', flag }) as const)],
    };
    const selective = guardsDeletes(whole, picksFiles);
    if (!selective && !args.dir && !terms.some(({ name }) => isTest(name)))
      throw new UsageError('refusing to remove everything in the working folder', {
        hint: 'name the folder, or add a test',
      });
    const { paths, skip } = await selectOperands(this, args.dir ?? ['.'], {
      literal: flags.literal,
      throughLinks: !flags.delete,
    });
    const options: SearchOptions = {
      hidden: flags.hidden,
      depth: flags.depth,
      exclude: flags.exclude,
      skip,
      self: flags.self,
      followLinks: flags.follow,
      followRoot: flags['follow-operands'],
      oneFileSystem: flags['one-file-system'],
      order: flags['bottom-up'] || flags.delete ? 'bottom-up' : flags['top-down'] ? 'tree' : 'path',
    };
    await this.forEachInput(paths, async (root) => {
      if (flags.delete)
        search.deleter.guard(root, selective, !flags.self || flags['follow-operands'] || root.endsWith('/'));
      await search.walk(root, options, step);
    });
    if (ranking) await search.visit(ranking.take().values(), act);
    await search.finish();
  }
}
