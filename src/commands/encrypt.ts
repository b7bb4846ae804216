import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../cli/base-command.js';
import { refuseBinaryOnTerminal } from '../cli/crypto/binary.js';
import {
  checkFlagsFit,
  convert,
  encryptionFlags,
  readOptions,
  UNAUTHENTICATED,
} from '../cli/crypto/encryption.js';
import { hexFlag } from '../cli/crypto/flags.js';
import { passphraseReader, readKeyFiles } from '../cli/crypto/keys.js';
import { UsageError } from '../cli/errors.js';
import { integerFlag } from '../cli/flags.js';
import { givesPassphrase, readPassphrase } from '../cli/secrets.js';
import { FORMATS, HIGHEST_WORK_FACTOR, parseRecipients, startEncrypting } from '../lib/crypto/internal.js';
import { toSundryError } from '../lib/errors/index.js';
import { peekStatus } from '../lib/fs/internal.js';

export default class Encrypt extends BaseCommand {
  static override summary = 'Encrypt a file to public keys or a passphrase';
  static override description =
    'The default format is age, which detects tampering and streams. Use another only for a reader that needs it.';

  static override examples = [
    '<%= config.bin %> encrypt -p notes.txt -o notes.txt.age',
    '<%= config.bin %> encrypt -R ~/.ssh/id_ed25519.pub -a notes.txt',
    '<%= config.bin %> encrypt --format jwe -R alice.pem -R bob.pem notes.txt',
    '<%= config.bin %> encrypt --format openssl --passphrase-env SECRET notes.txt -o notes.enc',
  ];

  static override args = { file: Args.string({ description: 'The file to encrypt. The default is stdin.' }) };

  static override flags = {
    recipient: Flags.string({
      char: 'r',
      summary: 'Encrypt to this public key: age1… or an SSH key. May be repeated.',
      helpValue: 'KEY',
      multiple: true,
    }),
    'recipients-file': Flags.string({
      char: 'R',
      summary: 'Encrypt to the public keys in this file: age, SSH or PEM. May be repeated.',
      helpValue: 'PATH',
      multiple: true,
    }),
    identity: Flags.string({
      char: 'i',
      summary: 'Encrypt to the public halves of the private keys in this file. May be repeated.',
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
    'work-factor': integerFlag({
      summary:
        'How hard an age passphrase is to guess: each step doubles the time and memory. The default is 18.',
      min: 1,
      max: HIGHEST_WORK_FACTOR,
    }),
    salt: hexFlag({
      summary: 'The openssl salt, of 8 bytes. The default is a random one.',
      helpGroup: UNAUTHENTICATED,
    }),
    ...encryptionFlags,
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Encrypt);
    const { format, recipient = [] } = flags;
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
    for (const key of recipient) await checkRecipient(key);

    const file = args.file ?? '-';
    const options = {
      ...(await readOptions(this, file, format, flags)),
      recipients: [...recipient, ...(await readKeyFiles(this, flags['recipients-file']))],
      passphrase: usesPassphrase ? () => readPassphrase(flags, this, { confirm: true }) : undefined,
      keyPassphrase: passphraseReader(this, flags),
      workFactor: flags['work-factor'],
    };
    await convert(this, await this.openInput(file), flags, 'Encrypting', async (source) => {
      const ciphertext = await startEncrypting(source, options);
      if (format === 'openssl' || format === 'raw')
        await this.stderr.warn(`the ${format} format is not authenticated, so tampering goes undetected`);
      return ciphertext;
    });
  }
}

/** A bad key on the command line is a usage error. It is quoted only where it cannot be a secret. */
async function checkRecipient(key: string): Promise<void> {
  try {
    await parseRecipients([key], { onWarning: () => {} });
  } catch (cause) {
    if (peekStatus(key))
      throw new UsageError(`--recipient: '${key}' is a file, not a key`, { hint: '-R takes a file of keys' });
    const { message, hint } = toSundryError(cause);
    const shown = /^(age1|ssh-)[ -~]*$/.test(key)
      ? ` '${key.slice(0, 64)}${key.length > 64 ? '…' : ''}'`
      : '';
    throw new UsageError(`--recipient${shown}: ${message}`, { hint, cause });
  }
}
