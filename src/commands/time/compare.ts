import { Args } from '@oclif/core';
import { BaseCommand } from '../../cli/base-command.js';
import { readPair, toSettings } from '../../cli/time/settings.js';
import { queryFlags } from '../../cli/time/shared-flags.js';
import { compareTimes } from '../../lib/time/index.js';

export default class TimeCompare extends BaseCommand {
  static override summary = 'Print -1, 0 or 1 as the first time is before, at or after the second';
  static override examples = [
    'sundry time compare 2024-03-10T12:00+01:00 2024-03-10T11:00Z',
    'sundry time compare now 2030-01-01',
  ];
  static override negativeOperands = true;
  static override args = {
    a: Args.string({ description: 'A time.', required: true }),
    b: Args.string({ description: 'The time to compare it with.', required: true }),
  };
  static override flags = queryFlags;

  async run(): Promise<void> {
    const { args, flags } = await this.parse(TimeCompare);
    const settings = toSettings(this, flags);
    const order = compareTimes(...readPair(args.a, args.b, settings), settings);
    await this.stdout.record({ order }, String(order));
  }
}
