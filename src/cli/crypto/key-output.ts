import { Flags } from '@oclif/core';
import { FileExistsError } from '../../lib/errors/index.js';
import type { ByteSink } from '../../lib/io/index.js';
import type { BaseCommand } from '../base-command.js';

export const keyOutputFlag = Flags.string({
  char: 'o',
  summary: 'Write to this file, with mode 0600. It must not exist. The default is stdout.',
  helpValue: 'FILE',
});

/** Writes a secret to stdout, or to a new file that only its owner can read. */
export async function writeNewKey<T>(
  command: BaseCommand,
  path: string | undefined,
  produce: (sink: ByteSink) => Promise<T>,
): Promise<T> {
  try {
    return await command.writeOutput(path, produce, { mode: 0o600, exclusive: true });
  } catch (cause) {
    if (!(cause instanceof FileExistsError)) throw cause;
    const hint = 'a key is never overwritten: choose another name';
    throw new FileExistsError(`cannot write '${path}'`, { path, hint, cause });
  }
}
