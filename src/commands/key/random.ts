import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../../cli/base-command.js';
import { refuseBinaryOnTerminal } from '../../cli/crypto/binary.js';
import { keyOutputFlag, writeNewKey } from '../../cli/crypto/key-output.js';
import { SPELLINGS } from '../../cli/crypto/spelling.js';
import { UsageError } from '../../cli/errors.js';
import { integerFlag, jsonFlag, parseInteger } from '../../cli/flags.js';
import { randomBytes } from '../../lib/crypto/index.js';
import { asBuffer, breathe, type ByteSink } from '../../lib/io/index.js';

/** A multiple of 3, so that pieces of base64 join without padding. */
const PIECE = 3 * 2 ** 18;

export default class KeyRandom extends BaseCommand {
  static override summary = 'Print secure random bytes';
  static override examples = [
    'sundry key random 32',
    'sundry key random 24 --encoding base64',
    'sundry key random 32 -o key.hex',
  ];

  static override args = { count: Args.string({ description: 'How many bytes.', required: true }) };

  static override flags = {
    encoding: Flags.option({ options: ['hex', 'base64', 'raw'] as const })({
      summary: 'How to write them.',
      helpValue: 'ENCODING',
      default: 'hex',
    }),
    wrap: integerFlag({
      summary: 'Start a new line after this many characters.',
      min: 1,
      exclusive: ['json'],
    }),
    output: keyOutputFlag,
    json: jsonFlag,
  };

  static override otherSpellings = SPELLINGS.random;

  async run(): Promise<void> {
    const { args, flags } = await this.parse(KeyRandom);
    const { encoding, json, output, wrap } = flags;
    const count = parseInteger(args.count, 1);
    if (encoding === 'raw' && json) throw new UsageError('--json cannot be used with --encoding raw');
    if (encoding === 'raw' && wrap) throw new UsageError('--wrap cannot be used with --encoding raw');
    if (encoding === 'raw') refuseBinaryOnTerminal(this, output, 'use -o FILE, or another --encoding');

    let column = 0;
    const fold = (text: string): string => {
      if (!wrap) return text;
      let lines = '';
      for (let at = 0; at < text.length;) {
        if (column === wrap) [lines, column] = [`${lines}\n`, 0];
        const piece = text.slice(at, (at += wrap - column));
        lines += piece;
        column += piece.length;
      }
      return lines;
    };
    const write = async (sink: ByteSink): Promise<void> => {
      if (json) await sink.write(Buffer.from('{"key":"'));
      for (let left = count; left > 0; left -= PIECE) {
        const bytes = asBuffer(randomBytes(Math.min(left, PIECE)));
        await sink.write(encoding === 'raw' ? bytes : Buffer.from(fold(bytes.toString(encoding)), 'latin1'));
        await breathe(this.signal);
      }
      if (encoding !== 'raw') await sink.write(Buffer.from(json ? '"}\n' : '\n'));
    };
    await writeNewKey(this, output, write);
  }
}
