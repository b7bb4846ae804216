import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../cli/base-command.js';
import { refuseBinaryOnTerminal } from '../cli/crypto/binary.js';
import {
  checkFlagsFit,
  COMMON,
  convert,
  encryptionFlags,
  readOptions,
  UNAUTHENTICATED,
} from '../cli/crypto/encryption.js';
import { hexFlag } from '../cli/crypto/flags.js';
import { passphraseReader } from '../cli/crypto/keys.js';
import { readRecipients, recipientFlags } from '../cli/crypto/recipients.js';
import { SPELLINGS } from '../cli/crypto/spelling.js';
import { UsageError } from '../cli/errors.js';
import { inGroup, integerFlag } from '../cli/flags.js';
import { plainOperand } from '../cli/globs.js';
import { describeReturn, givesPassphrase, readPassphrase } from '../cli/secrets.js';
import { asBuffer } from '../lib/io/index.js';
import { type Chunks, FORMATS, HIGHEST_WORK_FACTOR, startEncrypting } from '../lib/crypto/internal.js';

export default class Encrypt extends BaseCommand {
  static override summary = 'Encrypt a file to public keys or a passphrase';
  static override description =
    'The default format is age, which detects tampering and streams. Use another only for a reader that needs it.';

  static override examples = [
    'sundry encrypt -p notes.txt -o notes.txt.age',
    'sundry encrypt -R ~/.ssh/id_ed25519.pub -a notes.txt',
    'sundry encrypt --format jwe -R alice.pem -R bob.pem notes.txt',
    'sundry encrypt --format openssl --passphrase-env SECRET notes.txt -o notes.enc',
  ];

  static override args = { file: Args.string({ description: 'The file to encrypt. The default is stdin.' }) };

  static override flags = {
    ...inGroup(COMMON, {
      ...recipientFlags,
      identity: Flags.string({
        char: 'i',
        summary: 'Encrypt to the public halves of the private keys in this file.',
        helpValue: 'PATH',
        multiple: true,
      }),
      armor: Flags.boolean({
        char: 'a',
        summary: 'Write text: armor for age, and base64 for openssl and raw.',
      }),
      format: Flags.option({ options: FORMATS })({
        summary: 'The format to write.',
        helpValue: 'FORMAT',
        default: 'age',
      }),
    }),
    ...encryptionFlags,
    ...inGroup('PASSPHRASE', {
      'work-factor': integerFlag({
        summary:
          'How hard an age passphrase is to guess: each step doubles the time and memory. The default is 18.',
        min: 1,
        max: HIGHEST_WORK_FACTOR,
      }),
    }),
    salt: hexFlag({
      summary: 'The openssl salt, of 8 bytes. The default is a random one.',
      helpGroup: UNAUTHENTICATED,
    }),
    'no-wrap': Flags.boolean({
      summary: 'Write the base64 of -a with no line ends.',
      dependsOn: ['armor'],
      helpGroup: UNAUTHENTICATED,
    }),
  };

  static override otherSpellings = SPELLINGS.encrypt;

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Encrypt);
    const { format } = flags;
    checkFlagsFit(
      format,
      this.typedFlags.map(({ name }) => name),
    );
    const hasKeys = [flags.recipient, flags['recipients-file'], flags.identity].some(Boolean);
    const usesPassphrase = format === 'openssl' || givesPassphrase(flags);
    if (hasKeys && usesPassphrase)
      throw new UsageError('a file is encrypted to keys or to a passphrase, not both');
    if (!hasKeys && !usesPassphrase && format !== 'raw') {
      const hint =
        format === 'jwe'
          ? 'give RSA public keys with -R'
          : 'give public keys with -r or -R, or use -p for a passphrase';
      throw new UsageError('there is nothing to encrypt to', { hint });
    }
    if (hasKeys && flags['work-factor']) throw new UsageError('--work-factor needs a passphrase');
    if (!flags.armor && format !== 'jwe')
      refuseBinaryOnTerminal(this, flags.output, 'use -o FILE, or -a for text');

    const file = plainOperand(args.file ?? '-');
    const onReturn = (path: string): Promise<void> | undefined =>
      format === 'openssl'
        ? this.stderr.warn(`${describeReturn(path)}; for openssl to open the file, add --exact-passphrase`)
        : undefined;
    const options = {
      ...(await readOptions(this, file, format, flags)),
      recipients: await readRecipients(this, flags),
      passphrase: usesPassphrase ? () => readPassphrase(flags, this, { use: 'lock', onReturn }) : undefined,
      keyPassphrase: passphraseReader(this, flags),
      workFactor: flags['work-factor'],
    };
    await convert(this, await this.openInput(file), flags, 'Encrypting', async (source) => {
      const ciphertext = await startEncrypting(source, options);
      if (format === 'openssl' || format === 'raw')
        await this.stderr.warn(`the ${format} format is not authenticated, so tampering goes undetected`);
      return flags['no-wrap'] ? withoutLineEnds(ciphertext) : ciphertext;
    });
  }
}

async function* withoutLineEnds(base64: Chunks): AsyncGenerator<Uint8Array, void> {
  for await (const chunk of base64)
    yield Buffer.from(asBuffer(chunk).toString('latin1').replaceAll('\n', ''), 'latin1');
}
