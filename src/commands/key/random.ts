import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../../cli/base-command.js';
import { refuseBinaryOnTerminal } from '../../cli/crypto/binary.js';
import { keyOutputFlag, writeNewKey } from '../../cli/crypto/key-output.js';
import { UsageError } from '../../cli/errors.js';
import { jsonFlag, parseInteger } from '../../cli/flags.js';
import { randomBytes } from '../../lib/crypto/index.js';
import { asBuffer, breathe, type ByteSink } from '../../lib/io/index.js';

/** A multiple of 3, so that pieces of base64 join without padding. */
const PIECE = 3 * 2 ** 18;

export default class KeyRandom extends BaseCommand {
  static override summary = 'Print secure random bytes';
  static override examples = [
    '<%= config.bin %> key random 32',
    '<%= config.bin %> key random 24 --encoding base64',
    '<%= config.bin %> key random 32 -o key.hex',
  ];

  static override args = { count: Args.string({ description: 'How many bytes.', required: true }) };

  static override flags = {
    encoding: Flags.option({ options: ['hex', 'base64', 'raw'] as const })({
      summary: 'How to write them.',
      helpValue: 'ENCODING',
      default: 'hex',
    }),
    output: keyOutputFlag,
    json: jsonFlag,
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(KeyRandom);
    const { encoding, json, output } = flags;
    const count = parseInteger(args.count, 1);
    if (encoding === 'raw' && json) throw new UsageError('--json cannot be used with --encoding raw');
    if (encoding === 'raw') refuseBinaryOnTerminal(this, output, 'use -o FILE, or another --encoding');

    const write = async (sink: ByteSink): Promise<void> => {
      if (json) await sink.write(Buffer.from('{"key":"'));
      for (let left = count; left > 0; left -= PIECE) {
        const bytes = asBuffer(randomBytes(Math.min(left, PIECE)));
        await sink.write(encoding === 'raw' ? bytes : Buffer.from(bytes.toString(encoding), 'latin1'));
        await breathe(this.signal);
      }
      if (encoding !== 'raw') await sink.write(Buffer.from(json ? '"}\n' : '\n'));
    };
    await writeNewKey(this, output, write);
  }
}
