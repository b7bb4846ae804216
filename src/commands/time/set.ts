import { BaseCommand } from '../../cli/base-command.js';
import { UsageError } from '../../cli/errors.js';
import { inGroup, integerFlag } from '../../cli/flags.js';
import { toSettings } from '../../cli/time/settings.js';
import { timeArg, timeFlags } from '../../cli/time/shared-flags.js';
import { transformEach } from '../../cli/time/transform.js';
import { replaceFields } from '../../lib/time/index.js';

export default class TimeSet extends BaseCommand {
  static override summary = 'Replace fields of a time';
  static override examples = [
    'sundry time set today --day 1',
    'sundry time set now --hour 9 --minute 0 --second 0 --microsecond 0',
  ];
  static override negativeOperands = true;
  static override args = { time: timeArg };
  static override flags = {
    ...inGroup('FIELD', {
      year: integerFlag({ summary: 'The year, from -9999 to 9999.', min: -9999, max: 9999 }),
      month: integerFlag({ summary: 'The month, from 1 to 12.', min: 1, max: 12 }),
      day: integerFlag({ summary: 'The day, which the month must have.', min: 1, max: 31 }),
      hour: integerFlag({ summary: 'The hour, from 0 to 23.', max: 23 }),
      minute: integerFlag({ summary: 'The minute, from 0 to 59.', max: 59 }),
      second: integerFlag({ summary: 'The second, from 0 to 59.', max: 59 }),
      microsecond: integerFlag({ summary: 'The fraction of the second, from 0 to 999999.', max: 999_999 }),
    }),
    ...inGroup('ZONE AND FORMAT', timeFlags),
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(TimeSet);
    const { year, month, day, hour, minute, second, microsecond } = flags;
    const [fields, settings] = [
      { year, month, day, hour, minute, second, microsecond },
      toSettings(this, flags),
    ];
    if (Object.values(fields).every((field) => field === undefined))
      throw new UsageError('no field to set', { hint: 'give one such as --day 1 or --hour 9' });
    await transformEach(this, [args.time], settings, (value) => replaceFields(value, fields, settings));
  }
}
