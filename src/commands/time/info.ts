import { Flags } from '@oclif/core';
import { BaseCommand } from '../../cli/base-command.js';
import { type Field, findField, listFields } from '../../cli/time/fields.js';
import { toSettings } from '../../cli/time/settings.js';
import { queryFlags, timeArg } from '../../cli/time/shared-flags.js';
import { answerEach } from '../../cli/time/transform.js';

export default class TimeInfo extends BaseCommand {
  static override summary = 'Print every field of a time, and what follows from them';
  static override examples = [
    'sundry time info now',
    'sundry time info 2024-12-30 --field iso-week',
    'sundry time info - --json < times.txt',
  ];
  static override negativeOperands = true;
  static override args = { time: timeArg };
  static override flags = {
    field: Flags.custom<Field>({ parse: (text) => Promise.resolve(findField(text)) })({
      summary: 'Print only the value of this field.',
      helpValue: 'NAME',
    }),
    ...queryFlags,
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(TimeInfo);
    const [settings, fields] = [toSettings(this, flags), flags.field ? [flags.field] : listFields()];
    const width = Math.max(...fields.map(({ name }) => name.length)) + 2;
    const gap = args.time === '-' ? '\n' : '';
    await answerEach(this, [args.time], settings, (value, out) => {
      const answers = fields.map(({ read }) => read(value, settings));
      if (flags.json)
        out.text(JSON.stringify(Object.fromEntries(fields.map(({ key }, at) => [key, answers[at]]))));
      else if (flags.field) out.text(String(answers[0]));
      else out.text(fields.map(({ name }, at) => `${name.padEnd(width)}${answers[at]}`).join('\n') + gap);
    });
  }
}
