import { Args } from '@oclif/core';
import { BaseCommand } from '../../cli/base-command.js';
import { integerFlag } from '../../cli/flags.js';
import { printTimes } from '../../cli/time/print.js';
import { readPair, toSettings } from '../../cli/time/settings.js';
import { timeFlags } from '../../cli/time/shared-flags.js';
import { randomTimes } from '../../lib/time/index.js';

function* take<T>(items: Iterator<T, never>, count: number): Generator<T, void> {
  for (let taken = 0; taken < count; taken++) yield items.next().value;
}

export default class TimeRandom extends BaseCommand {
  static override summary = 'Print random times between two, both included';
  static override description =
    'Every microsecond is equally likely, or every day when both ends are dates. The times are not fit for secrets.';
  static override examples = [
    'sundry time random 2024-01-01 2024-12-31',
    'sundry time random "1 year ago" now --count 1000 --seed 7',
  ];
  static override negativeOperands = true;
  static override args = {
    low: Args.string({ description: 'The earliest time.', required: true }),
    high: Args.string({ description: 'The latest time.', required: true }),
  };
  static override flags = {
    count: integerFlag({ char: 'n', summary: 'How many to print.', default: 1 }),
    seed: integerFlag({ summary: 'The same seed always gives the same times.' }),
    ...timeFlags,
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(TimeRandom);
    const settings = toSettings(this, flags);
    const times = randomTimes(...readPair(args.low, args.high, settings), { ...settings, seed: flags.seed });
    await printTimes(this, take(times, flags.count), settings);
  }
}
