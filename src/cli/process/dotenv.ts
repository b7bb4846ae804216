import { Flags } from '@oclif/core';
import { decodeText, TEXT_FILE_LIMIT } from '../../lib/io/index.js';
import { parseDotenv, type Variables } from '../../lib/process/index.js';
import { getVariable, mergeVariables } from '../../lib/process/internal.js';
import type { BaseCommand } from '../base-command.js';
import { integerFlag } from '../flags.js';
import { passphraseFlags } from '../secrets.js';
import type { KeyFlags } from './decrypter.js';

export const dotenvFlags = {
  dotenv: Flags.string({
    summary:
      'Take variables from this .env file, which may be encrypted with age. The first to set one wins.',
    helpValue: 'FILE',
    multiple: true,
  }),
  override: Flags.boolean({
    summary: 'Let each .env file replace variables that are already set.',
    dependsOn: ['dotenv'],
  }),
  identity: Flags.string({
    char: 'i',
    summary: 'Open encrypted .env files with the private keys in this file.',
    helpValue: 'PATH',
    multiple: true,
    dependsOn: ['dotenv'],
  }),
  ...passphraseFlags,
  'max-work-factor': integerFlag({
    summary: 'The highest work factor to accept for a passphrase. The default is 20.',
    min: 1,
    dependsOn: ['dotenv'],
  }),
};

interface DotenvFlags extends KeyFlags {
  dotenv?: string[] | undefined;
  override?: boolean | undefined;
}

const AGE_FILE = /^(?:age-encryption\.org\/|\s*-----BEGIN AGE ENCRYPTED FILE-----)/;
/** Even, so that UTF-16 is not cut inside a unit. */
const HEAD_BYTES = 1024;

function isEncrypted(bytes: Buffer): boolean {
  return AGE_FILE.test(
    decodeText(bytes.subarray(0, Math.min(HEAD_BYTES, bytes.length - (bytes.length % 2)))),
  );
}

/** The changes to this process's variables: those of the files, and above them all the `assigned` ones. */
export async function loadVariables(
  command: BaseCommand,
  flags: DotenvFlags,
  assigned: Variables,
): Promise<Variables> {
  const { dotenv: paths = [], override } = flags;
  let loaded: Variables = {};
  let decrypt: ((bytes: Buffer, label: string) => Promise<Uint8Array>) | undefined;
  for (const path of paths) {
    const input = await command.openInput(path);
    const { label } = input;
    const bytes = await input.readAll(TEXT_FILE_LIMIT, { signal: command.signal });
    let plain: Uint8Array = bytes;
    if (isEncrypted(bytes)) {
      decrypt ??= await (await import('./decrypter.js')).createDecrypter(command, flags);
      plain = await decrypt(bytes, label);
    }
    const env = mergeVariables(process.env, loaded, assigned);
    const entries = Object.entries(parseDotenv(decodeText(plain), { env, override, label }));
    const taken = entries.filter(([name]) => override || getVariable(env, name) === undefined);
    loaded = mergeVariables(loaded, Object.fromEntries(taken));
  }
  return mergeVariables(loaded, assigned);
}
