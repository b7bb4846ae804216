import type { BigIntStats } from 'node:fs';
import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../../cli/base-command.js';
import { asUsage, UsageError } from '../../cli/errors.js';
import { integerFlag, jsonFlag } from '../../cli/flags.js';
import { nullFlag, typeFlag } from '../../cli/fs/flags.js';
import { expandOperands, Failures } from '../../cli/fs/operands.js';
import { parseSizeRange } from '../../cli/fs/sizes.js';
import { instantFlag } from '../../cli/time/flags.js';
import { toSundryError } from '../../lib/errors/index.js';
import { walk, type WalkEntry } from '../../lib/fs/index.js';
import {
  entryFilter,
  findStatus,
  formatFileTime,
  Pacer,
  Ranking,
  statusFilter,
} from '../../lib/fs/internal.js';

/** Waiting for stdout once for each path would cost as much as finding it. */
const BATCH_CHARACTERS = 32 * 1024;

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
    depth: integerFlag({ summary: 'Go down this many levels at most. 1 is what DIR itself holds.' }),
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
    const end = flags.null ? '\0' : '\n';
    const failures = new Failures(this);
    const pacer = new Pacer(this.signal);
    const order = flags['bottom-up'] ? 'bottom-up' : 'path';

    for (const root of await expandOperands(this, args.dir ?? ['.'])) {
      let text = '';
      for (const entry of walk(root, {
        hidden,
        depth,
        exclude,
        order,
        followLinks: follow,
        onError: failures.add,
      })) {
        if (text.length > BATCH_CHARACTERS || pacer.due) {
          await this.stdout.text(text);
          text = '';
          await failures.report();
          if (pacer.due) await pacer.breathe();
        }
        if (!acceptsEntry(entry)) continue;
        const status = needsStatus ? lookAt(entry, follow, failures) : undefined;
        if (needsStatus && !(status && acceptsStatus(status))) continue;
        if (ranking)
          ranking.offer({ entry, status }, flags.largest === undefined ? status!.mtimeNs : status!.size);
        else text += this.#format({ entry, status }, end);
      }
      await this.stdout.text(text);
      await failures.report();
    }
    for (const found of ranking?.take() ?? []) await this.stdout.text(this.#format(found, end));
  }

  #format({ entry: { path, type }, status }: Found, end: string): string {
    if (!this.stdout.json || !status) return this.stdout.name(path) + end;
    return `${JSON.stringify({ path, type, size: Number(status.size), modified: formatFileTime(status.mtimeNs) })}\n`;
  }
}

interface Found {
  entry: WalkEntry;
  status: BigIntStats | undefined;
}

/** Nothing for a file that has gone since its folder was read. */
function lookAt({ path, type }: WalkEntry, follow: boolean, failures: Failures): BigIntStats | undefined {
  try {
    return findStatus(path, { follow: follow && type !== 'symlink' });
  } catch (error) {
    failures.add(toSundryError(error));
    return undefined;
  }
}
