import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../../cli/base-command.js';
import { asUsage, UsageError } from '../../cli/errors.js';
import { integerFlag, jsonFlag } from '../../cli/flags.js';
import { nullFlag, typeFlag } from '../../cli/fs/flags.js';
import { expandOperands } from '../../cli/fs/operands.js';
import { type Found, printFound, type Query, search } from '../../cli/fs/search.js';
import { parseSizeRange } from '../../cli/fs/sizes.js';
import { instantFlag } from '../../cli/time/flags.js';
import { entryFilter, Ranking, statusFilter } from '../../lib/fs/internal.js';

export default class Find extends BaseCommand {
  static override summary = 'Find files below folders';
  static override description =
    'Paths start with DIR as typed and come in byte order. DIR itself is left out. --size, --largest and --newest look only at regular files unless --type says otherwise.';
  static override examples = [
    "<%= config.bin %> fs find src --type f --name '*.ts' --exclude node_modules",
    '<%= config.bin %> fs find --size +10M --newer 2025-01-01',
    '<%= config.bin %> fs find /var/log --largest 10 -0 | xargs -0 du -h',
  ];
  static override args = {
    dir: Args.string({ description: 'Folders to search. The default is the working one.', multiple: true }),
  };
  static override flags = {
    type: typeFlag,
    name: Flags.string({
      summary: 'Only names that match this glob, or any of several.',
      helpValue: 'GLOB',
      multiple: true,
    }),
    exclude: Flags.string({
      summary: 'Leave out the paths that end in this glob, and all below them.',
      helpValue: 'GLOB',
      multiple: true,
    }),
    hidden: Flags.boolean({ char: 'H', summary: 'Include names that start with a dot.' }),
    depth: integerFlag({ min: 1, summary: 'Go down this many levels at most. 1 is what DIR itself holds.' }),
    follow: Flags.boolean({ char: 'L', summary: 'Follow symbolic links.' }),
    'bottom-up': Flags.boolean({
      summary: 'Print each folder after its contents.',
      exclusive: ['largest', 'newest'],
    }),
    size: Flags.string({
      summary: 'Only files of more than (+10k), less than (-2M) or exactly this size. Repeat it for a range.',
      helpValue: 'SIZE',
      multiple: true,
    }),
    newer: instantFlag({ summary: 'Only what was modified after this time.' }),
    older: instantFlag({ summary: 'Only what was modified before this time.' }),
    largest: integerFlag({
      summary: 'Print only the N largest, from the largest down.',
      exclusive: ['newest'],
    }),
    newest: integerFlag({ summary: 'Print only the N last modified, from the newest down.' }),
    null: nullFlag,
    json: jsonFlag,
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Find);
    const { hidden, depth, exclude, follow, newer, older } = flags;
    const places = flags.largest ?? flags.newest;
    const ranking = places === undefined ? undefined : new Ranking<Found>(places);
    const pathGlob = flags.name?.find((glob) => glob.includes('/'));
    if (pathGlob)
      throw new UsageError(`--name: no name can match '${pathGlob}'`, {
        hint: "match whole paths with 'sundry fs glob'",
      });

    const types = flags.type?.flatMap((use) => use.types) ?? (flags.size || ranking ? ['file'] : undefined);
    const acceptsEntry = asUsage(() => entryFilter(types, flags.name), 'name');
    const acceptsStatus = statusFilter({
      ...asUsage(() => parseSizeRange(flags.size ?? []), 'size'),
      newer,
      older,
    });
    const needsStatus =
      flags.json || [flags.size, newer, older, ranking].some((value) => value !== undefined);
    const query: Query = {
      hidden,
      depth,
      exclude,
      followLinks: follow,
      order: flags['bottom-up'] ? 'bottom-up' : 'path',
      acceptsEntry,
      acceptsStatus: needsStatus ? acceptsStatus : undefined,
    };
    const end = flags.null ? '\0' : '\n';
    const score = flags.largest === undefined ? 'mtimeNs' : 'size';

    for (const root of await expandOperands(this, args.dir ?? ['.'])) {
      for await (const batch of search(this, root, query)) {
        if (ranking) for (const found of batch) ranking.offer(found, found.status![score]);
        else await printFound(this, batch, end);
      }
    }
    if (ranking) await printFound(this, ranking.take(), end);
  }
}
