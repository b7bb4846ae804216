import { Args } from '@oclif/core';
import { BaseCommand } from '../../cli/base-command.js';
import { toSettings } from '../../cli/time/settings.js';
import { parseUnit, timeArg, timeFlags } from '../../cli/time/shared-flags.js';
import { transformEach } from '../../cli/time/transform.js';
import { truncateTime } from '../../lib/time/index.js';

export default class TimeTrunc extends BaseCommand {
  static override summary = 'Go back to the start of the second, minute, hour, day, week, month or year';
  static override examples = [
    'sundry time trunc now hour',
    'sundry time trunc today week',
    'sundry time trunc - day -z Asia/Tokyo < times.txt',
  ];
  static override negativeOperands = true;
  static override args = {
    time: timeArg,
    unit: Args.string({
      description: 'millisecond, second, minute, hour, day, week (from Monday), month or year.',
      required: true,
    }),
  };
  static override flags = timeFlags;

  async run(): Promise<void> {
    const { args, flags } = await this.parse(TimeTrunc);
    const unit = parseUnit(args.unit);
    await transformEach(this, [args.time], toSettings(flags), (value) => truncateTime(value, unit));
  }
}
