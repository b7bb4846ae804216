import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../../cli/base-command.js';
import { asUsage, UsageError } from '../../cli/errors.js';
import { toSettings } from '../../cli/time/settings.js';
import { readingFlags } from '../../cli/time/shared-flags.js';
import { SPELLINGS } from '../../cli/time/spellings.js';
import { parseDuration, parseTime, sleep, sleepUntil } from '../../lib/time/index.js';

export default class TimeSleep extends BaseCommand {
  static override summary = 'Wait for a duration, or until a time';
  static override examples = [
    'sundry time sleep 1m30s',
    'sundry time sleep 0.25',
    'sundry time sleep --until 17:00 --from-zone Europe/Paris',
  ];
  static override negativeOperands = true;
  static override args = {
    duration: Args.string({ description: 'Such as 90s, 1h30m or infinity. A bare number is seconds.' }),
  };
  static override flags = {
    until: Flags.string({
      summary: 'Wait until this time. A time of day is its next occurrence.',
      helpValue: 'TIME',
    }),
    ...readingFlags,
  };

  static override otherSpellings = SPELLINGS.sleep;

  async run(): Promise<void> {
    const {
      args: { duration },
      flags,
    } = await this.parse(TimeSleep);
    const { until } = flags;
    const options = {
      ...toSettings(this, flags),
      signal: this.signal,
      onWarning: (message: string) => void this.stderr.warn(message),
    };
    if (until !== undefined && duration === undefined)
      await sleepUntil(
        asUsage(() => parseTime(until, options), 'until'),
        options,
      );
    else if (until === undefined && duration !== undefined)
      await sleep(/^inf(inity)?$/i.test(duration) ? Infinity : parseDuration(duration), options);
    else throw new UsageError('give either a DURATION or --until');
  }
}
