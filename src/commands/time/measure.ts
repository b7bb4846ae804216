import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../../cli/base-command.js';
import { runInForeground } from '../../cli/process/foreground.js';
import { Stopwatch } from '../../lib/time/index.js';

export default class TimeMeasure extends BaseCommand {
  static override summary = 'Run a command, report on stderr how long it took, and pass on its exit status';
  static override examples = [
    'sundry time measure -- npm test',
    'sundry time measure --json -- make -j4 2> timing.json',
  ];
  static override ownsProcess = true;

  static override args = {
    command: Args.string({
      description: 'The program and its arguments. No shell is used.',
      required: true,
      multiple: true,
    }),
  };
  static override flags = { json: Flags.boolean({ summary: 'Report as one JSON object.' }) };
  static override operandEndsFlags = true;

  async run(): Promise<void> {
    const { args, flags } = await this.parse(TimeMeasure);
    const watch = Stopwatch.started();
    const result = await runInForeground(this, args.command, { onExit: () => watch.stop() });
    if (!result) return;
    this.exitStatus = result.status;
    const { elapsed } = watch;
    const report = { elapsed: elapsed.toString(), seconds: elapsed.totalSeconds, status: this.exitStatus };
    this.stderr.text(`${flags.json ? JSON.stringify(report) : `elapsed ${report.elapsed}`}\n`);
  }
}
