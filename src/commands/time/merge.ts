import { Args } from '@oclif/core';
import { BaseCommand } from '../../cli/base-command.js';
import { UsageError } from '../../cli/errors.js';
import { outputFlag } from '../../cli/flags.js';
import { expandGlobs } from '../../cli/globs.js';
import { toSettings } from '../../cli/time/settings.js';
import { readingFlags } from '../../cli/time/shared-flags.js';
import { CHUNK_SIZE } from '../../cli/time/transform.js';
import { type Input, pump } from '../../lib/io/index.js';
import { mergeLogs } from '../../lib/time/index.js';

export default class TimeMerge extends BaseCommand {
  static override summary = 'Merge logs by the first timestamp of each line';
  static override description =
    'The logs may differ in zone and format. Lines are not changed, equal times keep the order of the files, and a line without a timestamp stays with the one before it.';
  static override examples = [
    'sundry time merge web.log db.log',
    'sundry time merge --utc *.log | sundry time convert --in-text --utc',
  ];
  static override args = {
    file: Args.string({
      description: 'Logs, each in order of time; - is stdin.',
      required: true,
      multiple: true,
    }),
  };
  static override flags = { ...readingFlags, output: outputFlag };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(TimeMerge);
    const { signal } = this;
    const paths = await expandGlobs(args.file, { signal });
    if (paths.indexOf('-') !== paths.lastIndexOf('-')) throw new UsageError('stdin can be merged only once');
    const inputs: Input[] = [];
    await this.forEachInput(paths, async (path) => inputs.push(await this.openInput(path)));
    // A file must not be replaced by a merge that lacks a log.
    if (inputs.length < paths.length && (flags.output ?? '-') !== '-') return;

    const sources = inputs.map((input) => input.chunks({ signal, chunkSize: CHUNK_SIZE }));
    const onUntimed = (index: number): Promise<void> =>
      this.stderr.warn(`${inputs[index]!.label} has no timestamp in a known format, so its lines come first`);
    const merged = mergeLogs(sources, { ...toSettings(flags), signal, onUntimed });
    await this.writeOutput(flags.output, (sink) => pump(merged, sink), { inputs: paths });
  }
}
