import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../../cli/base-command.js';
import { passphraseReader, readKeys } from '../../cli/crypto/keys.js';
import { jsonFlag, outputFlag } from '../../cli/flags.js';
import { passphraseFlags } from '../../cli/secrets.js';
import { publicKeysOf } from '../../lib/crypto/index.js';

export default class KeyPublic extends BaseCommand {
  static override summary = 'Print the public half of each key in a file';
  static override examples = [
    'sundry key public key.txt',
    'sundry key public key.pem -o public.pem',
    'sundry key public key.pem --rsa-format ssh',
  ];

  static override args = {
    file: Args.string({ description: 'A file of age, SSH or PEM keys. The default is stdin.' }),
  };

  static override flags = {
    'rsa-format': Flags.option({ options: ['pem', 'ssh'] as const })({
      summary:
        'How to write an RSA key; the age program takes only ssh. The default is the way that it came.',
      helpValue: 'FORMAT',
    }),
    output: outputFlag,
    ...passphraseFlags,
    json: jsonFlag,
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(KeyPublic);
    const file = args.file ?? '-';
    const keys = await publicKeysOf(await readKeys(this, file), {
      rsaFormat: flags['rsa-format'],
      keyPassphrase: passphraseReader(this, flags),
      onWarning: (message) => void this.stderr.warn(message),
      signal: this.signal,
    });
    const lines = keys.map((publicKey) => `${flags.json ? JSON.stringify({ publicKey }) : publicKey}\n`);
    const inputs = [file, flags['passphrase-file'] ?? file];
    await this.writeOutput(flags.output, (sink) => sink.write(Buffer.from(lines.join(''))), { inputs });
  }
}
