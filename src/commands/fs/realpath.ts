import { relative } from 'node:path';
import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../../cli/base-command.js';
import { jsonFlag } from '../../cli/flags.js';
import { nullFlag } from '../../cli/fs/flags.js';
import { expandGlobs, literalFlag, plainOperand } from '../../cli/globs.js';
import { resolvePath } from '../../lib/fs/index.js';
import { asPrefix } from '../../lib/fs/internal.js';
import { withSlashes } from '../../lib/io/index.js';

export default class Realpath extends BaseCommand {
  static override summary = 'Print each path from the root, with its links resolved';
  static override description = 'Every name but the last must exist.';
  static override examples = [
    'sundry fs realpath .',
    'sundry fs realpath -m --relative-to dist src/new/file.js',
  ];
  static override args = {
    path: Args.string({ description: 'Paths or globs.', multiple: true, required: true }),
  };

  static override flags = {
    existing: Flags.boolean({ char: 'e', summary: 'The last name must exist too.', exclusive: ['missing'] }),
    missing: Flags.boolean({ char: 'm', summary: 'No part of the path needs to exist.' }),
    'no-symlinks': Flags.boolean({ char: 's', summary: 'Leave links as they are.' }),
    'relative-to': Flags.string({ summary: 'Print the way from this folder.', helpValue: 'DIR' }),
    'relative-base': Flags.string({
      summary: 'Print a relative path only for what is in this folder.',
      helpValue: 'DIR',
    }),
    null: { ...nullFlag, aliases: ['zero'], charAliases: ['z' as const] },
    json: jsonFlag,
    literal: literalFlag,
  };

  static override namesake = 'realpath';

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Realpath);
    const missing = flags.existing ? 'none' : flags.missing ? 'any' : 'last';
    const resolve = (path: string): string =>
      resolvePath(path, { missing, followLinks: !flags['no-symlinks'] });
    const [base, from = base] = [flags['relative-base'], flags['relative-to']].map((folder) =>
      folder === undefined
        ? undefined
        : resolve(plainOperand(folder) + (flags.existing && folder ? '/' : '')),
    );
    const isInBase = (path: string): boolean =>
      base === undefined || asPrefix(path).startsWith(asPrefix(base));

    const paths = await expandGlobs(args.path, { literal: flags.literal, signal: this.signal });
    await this.forEachInput(paths, (path) => {
      let resolved = resolve(path);
      if (from !== undefined && isInBase(from) && isInBase(resolved))
        resolved = withSlashes(relative(from, resolved)) || '.';
      return this.stdout.record({ path, resolved }, this.stdout.name(resolved), flags.null ? '\0' : '\n');
    });
  }
}
