import { Flags } from '@oclif/core';
import type { KeySource } from '../../lib/crypto/index.js';
import { parseRecipients } from '../../lib/crypto/internal.js';
import { toSundryError } from '../../lib/errors/index.js';
import { peekStatus } from '../../lib/fs/internal.js';
import type { BaseCommand } from '../base-command.js';
import { UsageError } from '../errors.js';
import { readKeyFiles } from './keys.js';

export const recipientFlags = {
  recipient: Flags.string({
    char: 'r',
    summary: 'Encrypt to this public key: age1… or an SSH key.',
    helpValue: 'KEY',
    multiple: true,
  }),
  'recipients-file': Flags.string({
    char: 'R',
    summary: 'Encrypt to the public keys in this file: age, SSH or PEM.',
    helpValue: 'PATH',
    multiple: true,
  }),
};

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

export async function readRecipients(
  command: BaseCommand,
  {
    recipient = [],
    'recipients-file': paths,
  }: { recipient?: string[] | undefined; 'recipients-file'?: string[] | undefined },
): Promise<KeySource[]> {
  for (const key of recipient) await checkRecipient(key);
  return [...recipient, ...(await readKeyFiles(command, paths))];
}
