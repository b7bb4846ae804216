import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../../cli/base-command.js';
import { readPair, toSettings } from '../../cli/time/settings.js';
import { queryFlags, unitFlag } from '../../cli/time/shared-flags.js';
import { periodBetween } from '../../lib/time/index.js';
import { formatRatio, measureIn, ROUNDINGS, roundRatio } from '../../lib/time/internal.js';

export default class TimeDiff extends BaseCommand {
  static override summary = 'Print the time from one time to another';
  static override description =
    'The result is positive when TO is later. Without --unit it is a duration that time add accepts.';
  static override examples = [
    'sundry time diff 2024-01-01 2024-03-10T12:00',
    'sundry time diff today 2030-01-01 --unit days',
    'sundry time diff 1990-05-17 today --unit years --round trunc',
  ];
  static override negativeOperands = true;
  static override args = {
    from: Args.string({ description: 'The start.', required: true }),
    to: Args.string({ description: 'The end.', required: true }),
  };
  static override flags = {
    unit: unitFlag({ summary: 'Print a number of this unit, from microseconds to years.' }),
    round: Flags.option({
      options: ROUNDINGS,
      summary:
        'How to round that number: nearest (the default, with halves away from zero), trunc, floor, ceil or none.',
      helpValue: 'MODE',
      dependsOn: ['unit'],
    })(),
    largest: unitFlag({
      summary: 'Build the duration from years and months, from days (the default) or from hours.',
      exclusive: ['unit'],
    }),
    ...queryFlags,
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(TimeDiff);
    const { unit, round = 'nearest', largest } = flags;
    const settings = toSettings(flags);
    const [from, to] = readPair(args.from, args.to, settings);
    if (unit) {
      const ratio = measureIn(from, to, unit, settings);
      const text = round === 'none' ? formatRatio(ratio) : String(roundRatio(ratio, round));
      return this.stdout.record({ value: Number(text), unit }, text);
    }
    const duration = periodBetween(from, to, { ...settings, largest }).toString();
    const seconds = Number(formatRatio(measureIn(from, to, 'seconds', settings)));
    await this.stdout.record({ duration, seconds }, duration);
  }
}
