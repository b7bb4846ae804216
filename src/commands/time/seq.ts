import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../../cli/base-command.js';
import { asUsage } from '../../cli/errors.js';
import { businessFlags, loadCalendar, refuseBusinessFlags } from '../../cli/time/business.js';
import { printTimes } from '../../cli/time/print.js';
import { readPair, toSettings } from '../../cli/time/settings.js';
import { timeFlags } from '../../cli/time/shared-flags.js';
import { parsePeriod, timeSequence } from '../../lib/time/index.js';
import { readBusinessDays } from '../../lib/time/internal.js';

export default class TimeSeq extends BaseCommand {
  static override summary = 'Print the times from one to another, both included';
  static override description =
    'Each item is FROM plus a number of steps, so the ends of months do not drift.';
  static override examples = [
    'sundry time seq 2024-01-31 2024-12-31 --step 1mo',
    'sundry time seq 09:00 17:00 --step 30m -f %R',
    'sundry time seq today "7 days ago" --step -1d -f date',
    'sundry time seq 2024-12-20 2025-01-06 --step 1bd --holidays holidays.txt',
  ];
  static override negativeOperands = true;
  static override args = {
    from: Args.string({ description: 'The first time.', required: true }),
    to: Args.string({ description: 'The time not to go past.', required: true }),
  };
  static override flags = {
    step: Flags.string({
      summary: 'The duration between items, negative to go back. 1bd is a business day.',
      helpValue: 'DURATION',
      default: '1d',
    }),
    ...timeFlags,
    ...businessFlags,
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(TimeSeq);
    const [settings, count] = [toSettings(this, flags), readBusinessDays(flags.step)];
    const [from, to] = readPair(args.from, args.to, settings);
    if (count !== undefined) {
      const calendar = await loadCalendar(this, flags, settings);
      return printTimes(this, calendar.sequence(from, to, count, settings), settings);
    }
    const step = asUsage(() => parsePeriod(flags.step), 'step');
    refuseBusinessFlags(flags, 'add --step 1bd');
    await printTimes(this, timeSequence(from, to, step, settings), settings);
  }
}
