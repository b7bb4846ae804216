import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../../cli/base-command.js';
import { toSettings } from '../../cli/time/settings.js';
import { parseUnit, timeArg, timeFlags } from '../../cli/time/shared-flags.js';
import { transformEach } from '../../cli/time/transform.js';
import { createTruncator, STEP_ROUNDINGS } from '../../lib/time/internal.js';

export default class TimeTrunc extends BaseCommand {
  static override summary = 'Go back to the start of the minute, day, month or other step, or round to it';
  static override examples = [
    'sundry time trunc now hour',
    'sundry time trunc today week',
    'sundry time trunc now 15m --round nearest',
    'sundry time trunc - day -z Asia/Tokyo < times.txt',
  ];
  static override negativeOperands = true;
  static override args = {
    time: timeArg,
    unit: Args.string({
      description:
        'millisecond, second, minute, hour, day, week (from Monday), month, quarter or year, or a step such as 15m.',
      required: true,
    }),
  };
  static override flags = {
    round: Flags.option({
      options: STEP_ROUNDINGS,
      summary: 'Which way to round. The default is floor, for which trunc is another name.',
      helpValue: 'MODE',
    })(),
    ...timeFlags,
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(TimeTrunc);
    const step = /^[\d.+-]|^P[T\d]|^quarters?$/i.test(args.unit)
      ? args.unit
      : parseUnit(args.unit, ['quarter']);
    await transformEach(this, [args.time], toSettings(this, flags), createTruncator(step, flags));
  }
}
