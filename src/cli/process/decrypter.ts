import { inContext, readIdentities, startDecrypting } from '../../lib/crypto/internal.js';
import { collect, TEXT_FILE_LIMIT } from '../../lib/io/index.js';
import type { BaseCommand } from '../base-command.js';
import { passphraseReader, readKeyFiles } from '../crypto/keys.js';
import { givesPassphrase, type PassphraseFlags } from '../secrets.js';

export interface KeyFlags extends PassphraseFlags {
  identity?: string[] | undefined;
  'max-work-factor'?: number | undefined;
}

/** Reads the keys once, and returns what opens an age file in memory. `label` names the file in messages. */
export async function createDecrypter(
  command: BaseCommand,
  flags: KeyFlags,
): Promise<(bytes: Buffer, label: string) => Promise<Uint8Array>> {
  const readPassphrase = passphraseReader(command, flags);
  const options = {
    identities: await readKeyFiles(command, flags.identity),
    passphrase: givesPassphrase(flags) || !flags.identity ? readPassphrase : undefined,
    keyPassphrase: readPassphrase,
    maxWorkFactor: flags['max-work-factor'],
    signal: command.signal,
  };
  const identities = await readIdentities(options);
  return (bytes, label) =>
    inContext(`cannot decrypt ${label}`, async () =>
      collect((await startDecrypting([bytes], identities, options)).plaintext, TEXT_FILE_LIMIT, label),
    );
}
