import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../../cli/base-command.js';
import { jsonFlag } from '../../cli/flags.js';
import { expandOperands, forEachPath } from '../../cli/fs/operands.js';
import { literalFlag } from '../../cli/globs.js';
import { describeFile, mountPointOf, parentOf, statusOf } from '../../lib/fs/internal.js';

const FIELDS = [
  'path',
  'type',
  'size',
  'mode',
  'permissions',
  'owner',
  'group',
  'uid',
  'gid',
  'links',
  'modified',
  'accessed',
  'changed',
  'created',
  'target',
  'mount',
] as const;

export default class Stat extends BaseCommand {
  static override summary = "Show a file's type, size, mode, owner, times, link target and mount point";
  static override examples = [
    'sundry fs stat package.json',
    "sundry fs stat --field size --field path 'dist/*'",
    'sundry fs stat --follow --json current',
  ];
  static override args = {
    path: Args.string({ description: 'Files or globs.', multiple: true, required: true }),
  };
  static override flags = {
    field: Flags.option({ options: FIELDS })({
      summary: 'Print only this field. Repeat it for several, which are separated by tabs.',
      helpValue: 'NAME',
      multiple: true,
    }),
    follow: Flags.boolean({ char: 'L', summary: 'Describe what a link leads to.' }),
    literal: literalFlag,
    json: jsonFlag,
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Stat);
    const fields = flags.field ?? FIELDS;
    let gap = '';
    await forEachPath(
      this,
      await expandOperands(this, args.path, { literal: flags.literal }),
      async (path) => {
        const file = describeFile(path, statusOf(path, { follow: flags.follow }));
        const mount = fields.includes('mount')
          ? mountPointOf(file.type === 'symlink' ? parentOf(path) : path)
          : null;
        const values = fields.map((field) => [field, field === 'mount' ? mount : file[field]] as const);
        const shown = values.map(([field, value]) => [field, this.stdout.name(String(value ?? ''))] as const);
        const text = flags.field
          ? shown.map(([, value]) => value).join('\t')
          : gap + shown.flatMap(([field, value]) => (value ? `${field}:`.padEnd(13) + value : [])).join('\n');
        await this.stdout.record(Object.fromEntries(values), text);
        gap = '\n';
      },
    );
  }
}
