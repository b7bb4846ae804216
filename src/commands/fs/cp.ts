import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../../cli/base-command.js';
import { UsageError } from '../../cli/errors.js';
import { inGroup } from '../../cli/flags.js';
import { changeFlags, gnuVerboseFlag, withChanges } from '../../cli/fs/changes.js';
import { attributeFlags, copyRulesOf, type CopyToolOptions } from '../../cli/fs/copy-flags.js';
import { excludeFlag } from '../../cli/fs/flags.js';
import { forEachPath, selectOperands, suggestRecursion } from '../../cli/fs/operands.js';
import {
  checkFolder,
  forEachTarget,
  noClobberFlag,
  splitOperands,
  targetFlags,
  updateFlag,
} from '../../cli/fs/transfer.js';
import { literalFlag, plainOperand } from '../../cli/globs.js';
import { errorCodeOf } from '../../lib/errors/internal.js';
import type { ChangeOptions } from '../../lib/fs/index.js';
import { Copier, Job, peekStatus } from '../../lib/fs/internal.js';
import { pump } from '../../lib/io/index.js';

export default class Cp extends BaseCommand {
  static override summary = 'Copy files and folders';
  static override description =
    'A file gets its name only when its copy is whole, so a failure leaves what was there. Links are copied as links unless -L is given.';
  static override examples = [
    'sundry fs cp config.json config.json.bak',
    "sundry fs cp 'src/*.{html,css}' dist/",
    'sundry fs cp -r assets/. dist',
    "sundry fs cp --base src 'src/**/*.css' dist",
    "sundry fs cp -ru --exclude '*.map' -t out dist",
    'sundry fs cp -a site /mnt/backup/site',
  ];
  static override usage = ['fs cp [FLAGS] SOURCE... DESTINATION', 'fs cp [FLAGS] -t DIR SOURCE...'];
  static override args = {
    path: Args.string({
      description:
        'The sources: files, globs, or - for stdin. Then, unless -t is given, the destination: the new path, a folder to copy into, or - for stdout.',
      multiple: true,
      required: true,
    }),
  };
  static override flags = {
    ...inGroup('Common', {
      recursive: Flags.boolean({
        char: 'r',
        charAliases: ['R'],
        summary: 'Copy folders and their contents.',
      }),
      preserve: Flags.boolean({
        char: 'p',
        summary: 'Preserve modes, ACLs, times and, where allowed, owners.',
      }),
      archive: Flags.boolean({
        char: 'a',
        summary: 'Like -r and -p together, and preserve hard links and extended attributes too.',
      }),
      exclude: excludeFlag,
      literal: literalFlag,
      ...changeFlags,
    }),
    ...inGroup('Existing files', {
      'no-clobber': noClobberFlag,
      update: updateFlag,
      force: Flags.boolean({
        char: 'f',
        summary: "Replace read-only files too. The copy gets its source's mode.",
      }),
      'remove-destination': Flags.boolean({
        summary: 'Replace a symbolic link instead of writing through it, and do not keep the old mode.',
      }),
    }),
    ...inGroup('Destination', {
      base: Flags.string({
        summary: "Keep each source's path relative to this folder, creating folders as needed.",
        helpValue: 'DIR',
        exclusive: ['no-target-directory'],
      }),
      parents: Flags.boolean({
        summary: "Keep each source's whole path, below a destination folder that exists.",
        exclusive: ['base', 'no-target-directory'],
      }),
      ...targetFlags,
    }),
    ...inGroup('Links and mounts', {
      follow: Flags.boolean({ char: 'L', aliases: ['dereference'], summary: 'Follow symbolic links.' }),
      'follow-operands': Flags.boolean({
        char: 'H',
        summary: 'Follow only the symbolic links that are named as sources.',
      }),
      'no-dereference': Flags.boolean({
        char: 'P',
        summary: 'Copy symbolic links as links, with no warning if a copy is broken.',
        exclusive: ['follow', 'follow-operands'],
      }),
      link: Flags.boolean({
        char: 'l',
        summary: 'Make hard links instead of copies. Replacing a file then needs -f.',
        exclusive: ['mode', 'owner'],
      }),
      'one-file-system': Flags.boolean({ char: 'x', summary: 'Do not enter folders on other file systems.' }),
    }),
    ...inGroup('Attributes', attributeFlags),
    'refuse-broken-links': Flags.boolean({
      summary: 'A destination that is a broken symbolic link is an error.',
      hidden: true,
    }),
    'gnu-verbose': gnuVerboseFlag,
  };

  declare toolOptions: CopyToolOptions;

  static override namesake = 'cp';

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Cp);
    const { exclude, literal, force, update } = flags;
    const [operands, destination] = splitOperands(args.path, flags);
    const rules = { ...copyRulesOf(flags), link: flags.link };
    const { paths: sources, skip } = await selectOperands(this, operands, { literal, exclude });
    const overwrite = !flags['no-clobber'];
    if (sources.length === 0) return;
    await withChanges(this, flags, 'Copying', async (options) => {
      if (sources.includes('-') || destination === '-') {
        if (
          Object.keys(rules).some((rule) => rule.startsWith('file')) ||
          flags.link ||
          flags['target-directory'] !== undefined
        )
          throw new UsageError("a copy from or to '-' takes no --mode, --owner, -l or -t", {
            hint: 'write /dev/stdin',
          });
        return this.#copyStream(sources, destination, overwrite, options);
      }
      const copier = new Copier({
        ...options,
        ...{ rules, exclude, skip, force, update, overwrite },
        recursive: flags.recursive || flags.archive,
        followLinks: flags.follow,
        followOperands: flags['follow-operands'],
        refuseBrokenLinks: flags['refuse-broken-links'],
        oneFileSystem: flags['one-file-system'],
        renew: flags['remove-destination'],
        ...this.toolOptions,
      });
      try {
        const { base, parents } = flags;
        if (parents) checkFolder(destination);
        if (parents || base !== undefined)
          await forEachPath(this, sources, (source) =>
            base === undefined
              ? copier.copyWithParents(source, destination)
              : copier.copyBelow(plainOperand(base), source, destination),
          );
        else
          await forEachTarget(
            this,
            [sources, destination],
            { ...flags, overwrite, once: true },
            (source, target) => copier.copy(source, target).catch((error) => suggestRecursion(error, source)),
          );
      } finally {
        await copier.close();
      }
      // Only now, since what a link leads to may be a later source.
      for (const link of flags['no-dereference'] || this.toolOptions.quietLinks ? [] : copier.copiedLinks)
        if (!peekStatus(link, { follow: true }))
          await this.stderr.warn(
            `'${link}' is a copy of a link, and leads nowhere; -L copies what a link leads to`,
          );
    });
  }

  async #copyStream(
    [source = '-', ...others]: string[],
    path: string,
    overwrite: boolean,
    options: ChangeOptions,
  ): Promise<void> {
    if (others.length > 0) throw new UsageError("a copy from or to '-' takes only one source");
    if (path !== '-' && !overwrite && peekStatus(path)) return;
    // A report must not get mixed into the data.
    const job = new Job(path === '-' && !options.dryRun ? {} : options);
    await job.perform({ action: 'copy', path, source }, async () => {
      const input = await this.openInput(source);
      try {
        const rules = { inputs: [source], exclusive: !overwrite };
        return await this.writeOutput(path, (sink) => pump(input.chunks(options), sink), rules);
      } catch (error) {
        if (overwrite || errorCodeOf(error) !== 'EEXIST') throw error;
        return false;
      }
    });
  }
}
