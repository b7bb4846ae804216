import { Flags } from '@oclif/core';
import { BadFormatError } from '../../lib/errors/index.js';
import { errorCodeOf } from '../../lib/errors/internal.js';
import { decodeText, environment, TEXT_FILE_LIMIT } from '../../lib/io/index.js';
import type { Variables } from '../../lib/process/index.js';
import {
  combineDotenv,
  type DotenvEntry,
  type DotenvFile,
  findEncryptingTool,
  mergeVariables,
} from '../../lib/process/internal.js';
import type { BaseCommand } from '../base-command.js';
import { UsageError } from '../errors.js';
import { inGroup, integerFlag } from '../flags.js';
import type { TypedFlag } from '../parse/scan.js';
import { passphraseFlags } from '../secrets.js';
import type { KeyFlags } from './decrypter.js';

export const dotenvFlags = inGroup('Variables', {
  dotenv: Flags.string({
    summary:
      'Take variables from this .env file, which may be encrypted with age. The first to set one wins.',
    helpValue: 'FILE',
    multiple: true,
  }),
  'dotenv-if-present': Flags.string({
    summary: 'The same for a file that may be absent, such as .env.local.',
    helpValue: 'FILE',
    multiple: true,
  }),
  override: Flags.boolean({ summary: 'Let each .env file replace variables that are already set.' }),
});

export const encryptedDotenvFlags = inGroup('Encrypted .env files', {
  identity: Flags.string({
    char: 'i',
    summary: 'Open encrypted .env files with the private keys in this file.',
    helpValue: 'PATH',
    multiple: true,
  }),
  ...passphraseFlags,
  'max-work-factor': integerFlag({
    summary: 'The highest work factor to accept for a passphrase. The default is 20.',
    min: 1,
  }),
  'keep-encrypted': Flags.boolean({
    summary: 'Pass on values that dotenvx or sops has encrypted, for a program that decrypts them itself.',
  }),
});

interface DotenvFlags extends KeyFlags {
  override?: boolean | undefined;
  'keep-encrypted'?: boolean | undefined;
}

const NEED_A_FILE = ['override', 'identity', 'max-work-factor', 'keep-encrypted'];
const AGE_FILE = /^(?:age-encryption\.org\/|\s*-----BEGIN AGE ENCRYPTED FILE-----)/;
/** Even, so that UTF-16 is not cut inside a unit. */
const HEAD_BYTES = 1024;
const DECRYPTING_LINE = { dotenvx: 'dotenvx run -- …', sops: 'sops exec-env FILE …' };

function isEncrypted(bytes: Buffer): boolean {
  return AGE_FILE.test(
    decodeText(bytes.subarray(0, Math.min(HEAD_BYTES, bytes.length - (bytes.length % 2)))),
  );
}

function refuseCiphertext({ name, value, place }: DotenvEntry): void {
  const tool = findEncryptingTool(value);
  if (tool)
    throw new BadFormatError(`${place}: the value of ${name} is still encrypted by ${tool}`, {
      hint: `run this under '${DECRYPTING_LINE[tool]}', or give --keep-encrypted if the program decrypts it itself`,
    });
}

/** The `.env` files of a command line. They can be read many times, and the keys are asked for once. */
export class DotenvFiles {
  readonly #command: BaseCommand;
  readonly #flags: DotenvFlags;
  readonly #named: readonly TypedFlag[];
  #decrypt: ((bytes: Buffer, label: string) => Promise<Uint8Array>) | undefined;
  #stdin: DotenvFile | undefined;

  constructor(command: BaseCommand, flags: DotenvFlags, typed: readonly TypedFlag[]) {
    this.#command = command;
    this.#flags = flags;
    this.#named = typed.filter(({ name }) => name === 'dotenv' || name === 'dotenv-if-present');
    const stray = typed.find(({ name }) => NEED_A_FILE.includes(name));
    if (stray && this.#named.length === 0) throw new UsageError(`--${stray.name} needs --dotenv`);
  }

  /** The changes to this process's variables: those of the files, and above them all the `assigned` ones. */
  async load(assigned: Variables): Promise<Variables> {
    if (this.#named.length === 0) return assigned;
    const { override = false, 'keep-encrypted': keepEncrypted } = this.#flags;
    const files: DotenvFile[] = [];
    for (const { name, value } of this.#named) {
      try {
        files.push(value === '-' ? (this.#stdin ??= await this.#read('-')) : await this.#read(String(value)));
      } catch (error) {
        const isAbsent = errorCodeOf(error) === 'ENOENT' && (error as { path?: string }).path === value;
        if (name === 'dotenv' || !isAbsent) throw error;
      }
    }
    const entries = combineDotenv(files, { env: environment(), fixed: assigned, override });
    if (!keepEncrypted) entries.forEach(refuseCiphertext);
    return mergeVariables(Object.fromEntries(entries.map(({ name, value }) => [name, value])), assigned);
  }

  async #read(path: string): Promise<DotenvFile> {
    const input = await this.#command.openInput(path);
    const { label } = input;
    const bytes = await input.readAll(TEXT_FILE_LIMIT, { signal: this.#command.signal });
    if (!isEncrypted(bytes)) return { text: decodeText(bytes), label };
    this.#decrypt ??= await (await import('./decrypter.js')).createDecrypter(this.#command, this.#flags);
    return { text: decodeText(await this.#decrypt(bytes, label)), label };
  }
}
