import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../../cli/base-command.js';
import { refuseBinaryOnTerminal } from '../../cli/crypto/binary.js';
import { convert, readOptions } from '../../cli/crypto/encryption.js';
import { passphraseReader } from '../../cli/crypto/keys.js';
import { readRecipients, recipientFlags } from '../../cli/crypto/recipients.js';
import { UsageError } from '../../cli/errors.js';
import { integerFlag } from '../../cli/flags.js';
import { expandGlobs, literalFlag } from '../../cli/globs.js';
import { givesPassphrase, passphraseFlags } from '../../cli/secrets.js';
import { HIGHEST_WORK_FACTOR, inContext, readIdentities, startRekeying } from '../../lib/crypto/internal.js';

export default class KeyRekey extends BaseCommand {
  static override summary = 'Encrypt age files anew, for other recipients';
  static override description =
    'Each file gets a new file key and is replaced when the new one is whole. No plaintext reaches the disk. Only the recipients given here can open the result.';

  static override examples = [
    'sundry key rekey secrets.age -i key.txt -R team.txt',
    "sundry key rekey 'secrets/*.age' -i old.txt -R team.txt",
  ];

  static override args = {
    file: Args.string({ description: 'The age files, or - for stdin.', multiple: true, required: true }),
  };

  static override flags = {
    identity: Flags.string({
      char: 'i',
      summary: 'Open the files with the private keys in this file.',
      helpValue: 'PATH',
      multiple: true,
    }),
    ...recipientFlags,
    armor: Flags.boolean({
      char: 'a',
      summary: 'Write armor, or with --no-armor binary. The default is as the file was.',
      allowNo: true,
    }),
    output: Flags.string({
      char: 'o',
      summary: 'Write to this file, or to stdout for -, and leave the old one.',
      helpValue: 'FILE',
    }),
    ...passphraseFlags,
    'max-work-factor': integerFlag({
      summary: 'The highest work factor to accept for a passphrase. The default is 20.',
      min: 1,
      max: HIGHEST_WORK_FACTOR,
    }),
    literal: literalFlag,
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(KeyRekey);
    if (!flags.recipient && !flags['recipients-file'])
      throw new UsageError('there is nothing to encrypt to', { hint: 'give public keys with -r or -R' });
    const paths = await expandGlobs(args.file, { literal: flags.literal, signal: this.signal });
    if (flags.output !== undefined && paths.length > 1) throw new UsageError('--output is for one file');

    const readPassphrase = passphraseReader(this, flags);
    const options = {
      ...(await readOptions(this, paths.includes('-') ? '-' : '', 'age', flags)),
      recipients: await readRecipients(this, flags),
      passphrase: givesPassphrase(flags) || !flags.identity ? readPassphrase : undefined,
      keyPassphrase: readPassphrase,
      maxWorkFactor: flags['max-work-factor'],
    };
    const identities = await readIdentities(options);
    await this.forEachInput(paths, async (path) => {
      const output = flags.output ?? path;
      if (!flags.armor) refuseBinaryOnTerminal(this, output, 'use -o FILE, or -a for text');
      const input = await this.openInput(path);
      if (flags.output === undefined && path !== '-' && !input.stats.isFile())
        throw new UsageError(`${input.label} is not a regular file, so it cannot be replaced`, {
          hint: 'use -o',
        });
      await inContext(`cannot rekey ${input.label}`, () =>
        convert(this, input, { ...flags, output, inPlace: output !== '-' }, 'Rekeying', (source) =>
          startRekeying(source, identities, options),
        ),
      ).finally(() => input.close());
    });
  }
}
