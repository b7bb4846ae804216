import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../../cli/base-command.js';
import { UsageError } from '../../cli/errors.js';
import { changeFlags, withChanges } from '../../cli/fs/changes.js';
import { noClobberFlag, noTargetDirectoryFlag } from '../../cli/fs/flags.js';
import { expandOperands, forEachPath, forEachTarget, suggestRecursion } from '../../cli/fs/operands.js';
import type { ChangeOptions } from '../../lib/fs/index.js';
import { Copier, Job, peekStatus } from '../../lib/fs/internal.js';
import { pump } from '../../lib/io/index.js';

export default class Cp extends BaseCommand {
  static override summary = 'Copy files and folders';
  static override description =
    'A file gets its name only when its copy is whole, so a failure leaves what was there. Links are copied as links unless -L is given.';
  static override examples = [
    '<%= config.bin %> fs cp config.json config.json.bak',
    "<%= config.bin %> fs cp 'src/*.{html,css}' dist/",
    '<%= config.bin %> fs cp -r assets/. dist',
    "<%= config.bin %> fs cp --base src 'src/**/*.css' dist",
    '<%= config.bin %> fs cp -a site /mnt/backup/site',
  ];
  static override args = {
    source: Args.string({ description: 'Files or globs, or - for stdin.', multiple: true, required: true }),
    destination: Args.string({
      description: 'The new path, a folder to copy into, or - for stdout.',
      required: true,
    }),
  };
  static override flags = {
    recursive: Flags.boolean({
      char: 'r',
      charAliases: ['R'],
      summary: 'Copy folders with all that they hold.',
    }),
    preserve: Flags.boolean({ char: 'p', summary: 'Keep modes, times and, where allowed, owners.' }),
    archive: Flags.boolean({ char: 'a', summary: 'As -r and -p together, and keep hard links.' }),
    dereference: Flags.boolean({ char: 'L', aliases: ['follow'], summary: 'Copy what links lead to.' }),
    'no-clobber': noClobberFlag,
    force: Flags.boolean({ char: 'f', summary: 'Replace read-only files too.' }),
    base: Flags.string({
      summary: "Keep each source's path below this folder, making the folders that the destination lacks.",
      helpValue: 'DIR',
      exclusive: ['no-target-directory'],
    }),
    'no-target-directory': noTargetDirectoryFlag,
    ...changeFlags,
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Cp);
    const sources = await expandOperands(this, args.source);
    const overwrite = !flags['no-clobber'];
    if (sources.length === 0) return;
    await withChanges(this, flags, 'Copying', async (options) => {
      if (sources.includes('-') || args.destination === '-')
        return this.#copyStream(sources, args.destination, overwrite, options);
      const copier = new Copier({
        ...options,
        recursive: flags.recursive || flags.archive,
        metadata: flags.preserve || flags.archive,
        hardLinks: flags.archive,
        followLinks: flags.dereference,
        force: flags.force,
        overwrite,
      });
      try {
        const { base } = flags;
        if (base !== undefined)
          return await forEachPath(this, sources, (source) =>
            copier.copyBelow(base, source, args.destination),
          );
        await forEachTarget(
          this,
          sources,
          args.destination,
          { exact: flags['no-target-directory'], overwrite },
          (source, target) => copier.copy(source, target).catch((error) => suggestRecursion(error, source)),
        );
      } finally {
        await copier.close();
      }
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
      await this.writeOutput(path, (sink) => pump(input.chunks(options), sink), { inputs: [source] });
    });
  }
}
