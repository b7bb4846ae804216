import { BaseCommand } from '../../cli/base-command.js';
import { printTimes } from '../../cli/time/print.js';
import { toSettings } from '../../cli/time/settings.js';
import { targetFlags, writingFlags } from '../../cli/time/shared-flags.js';
import { SPELLINGS } from '../../cli/time/spellings.js';
import { DateTime } from '../../lib/time/index.js';

export default class TimeNow extends BaseCommand {
  static override summary = 'Print the current time';
  static override examples = [
    'sundry time now --utc',
    'sundry time now -z Asia/Tokyo -f "%F %R %Z"',
    'sundry time now -f unix-ms',
  ];
  static override flags = { ...targetFlags, ...writingFlags };

  static override otherSpellings = SPELLINGS.date;

  async run(): Promise<void> {
    const settings = toSettings(this, (await this.parse(TimeNow)).flags);
    await printTimes(this, [DateTime.now(settings.zone)], settings);
  }
}
