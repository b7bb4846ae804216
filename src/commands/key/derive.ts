import { Flags } from '@oclif/core';
import { BaseCommand } from '../../cli/base-command.js';
import { algorithmFlag, hexFlag } from '../../cli/crypto/flags.js';
import { UsageError } from '../../cli/errors.js';
import { integerFlag, jsonFlag } from '../../cli/flags.js';
import { passphraseFlags, readPassphrase } from '../../cli/secrets.js';
import { pbkdf2, scrypt } from '../../lib/crypto/index.js';

const FLAGS_OF_KDF = {
  pbkdf2: ['iter', 'digest'],
  scrypt: ['cost', 'block-size', 'parallelization'],
} as const;

export default class KeyDerive extends BaseCommand {
  static override summary = 'Derive a key from a passphrase, and print it in hex';
  static override examples = [
    'sundry key derive --salt example.org',
    'sundry key derive --passphrase-env SECRET --salt-hex 00ff10e3 --iter 4096 --digest sha1 --length 20',
    'sundry key derive --kdf scrypt --salt example.org --cost 16384',
  ];

  static override flags = {
    kdf: Flags.option({ options: ['pbkdf2', 'scrypt'] as const })({
      summary: 'The function to derive with.',
      helpValue: 'KDF',
      default: 'pbkdf2',
    }),
    salt: Flags.string({ summary: 'The salt, as text.', helpValue: 'TEXT', exclusive: ['salt-hex'] }),
    'salt-hex': hexFlag({ summary: 'The salt, in hex.' }),
    length: integerFlag({ summary: 'The length of the key in bytes. The default is 32.', min: 1 }),
    ...passphraseFlags,
    json: jsonFlag,
    iter: integerFlag({ summary: 'Iterations. The default is 600000.', min: 1, helpGroup: 'PBKDF2' }),
    digest: algorithmFlag({ summary: 'The hash. The default is sha256.', helpGroup: 'PBKDF2' }),
    cost: integerFlag({ summary: 'N, a power of two. The default is 131072.', min: 2, helpGroup: 'SCRYPT' }),
    'block-size': integerFlag({ summary: 'r. The default is 8.', min: 1, helpGroup: 'SCRYPT' }),
    parallelization: integerFlag({ summary: 'p. The default is 1.', min: 1, helpGroup: 'SCRYPT' }),
  };

  async run(): Promise<void> {
    const { flags } = await this.parse(KeyDerive);
    const { kdf, length, digest, cost, parallelization } = flags;
    const other = kdf === 'scrypt' ? 'pbkdf2' : 'scrypt';
    const stray = FLAGS_OF_KDF[other].find((name) => flags[name] !== undefined);
    if (stray) throw new UsageError(`--${stray} is for --kdf ${other}`);
    const salt = flags.salt ?? flags['salt-hex'];
    if (salt === undefined)
      throw new UsageError('missing --salt or --salt-hex', {
        hint: "make one with 'sundry key random 16', and keep it",
      });

    const passphrase = await readPassphrase(flags, this, { use: 'derive' });
    const common = { length, signal: this.signal };
    const key = await (kdf === 'scrypt'
      ? scrypt(passphrase, salt, { ...common, cost, blockSize: flags['block-size'], parallelization })
      : pbkdf2(passphrase, salt, { ...common, iterations: flags.iter, digest }));
    await this.stdout.record({ key: key.toHex() }, key.toHex());
  }
}
