import { Flags } from '@oclif/core';
import { SundryError } from '../lib/errors/index.js';
import { readText, splitLines } from '../lib/io/index.js';
import type { BaseCommand } from './base-command.js';
import { UsageError } from './errors.js';
import { promptSecret } from './prompt.js';

export const passphraseFlags = {
  passphrase: Flags.boolean({
    char: 'p',
    summary: 'Ask for a passphrase on the terminal.',
    exclusive: ['passphrase-env', 'passphrase-file'],
  }),
  'passphrase-env': Flags.string({
    summary: 'Take the passphrase from this environment variable.',
    helpValue: 'NAME',
    exclusive: ['passphrase-file'],
  }),
  'passphrase-file': Flags.string({
    summary: 'Take the passphrase from the first line of this file that is not blank.',
    helpValue: 'PATH',
  }),
};

export interface PassphraseFlags {
  passphrase?: boolean | undefined;
  'passphrase-env'?: string | undefined;
  'passphrase-file'?: string | undefined;
}

export function givesPassphrase(flags: PassphraseFlags): boolean {
  return (
    Boolean(flags.passphrase) ||
    flags['passphrase-env'] !== undefined ||
    flags['passphrase-file'] !== undefined
  );
}

/** The message leaves the name out, since a common slip is to pass the secret itself in its place. */
export function secretFromEnv(name: string, flag: string): string {
  const secret = process.env[name];
  if (secret) return secret;
  const shown = /^[A-Z_][A-Z0-9_]*$/.test(name) ? name : `named by --${flag}`;
  throw new UsageError(`the environment variable ${shown} is ${secret === '' ? 'empty' : 'not set'}`, {
    hint: `--${flag} takes the name of a variable, not its value`,
  });
}

/** `echo secret > file` in cmd.exe adds a space, and nobody who types the passphrase later would know. */
export async function warnOfHiddenCharacters(
  command: BaseCommand,
  secret: string,
  path: string,
): Promise<void> {
  if (secret !== secret.trim())
    await command.stderr.warn(
      `the secret in '${path}' starts or ends with a blank, which counts as part of it`,
    );
  if (!secret.isWellFormed())
    await command.stderr.warn(`the secret in '${path}' is not UTF-8, so typing it would give other bytes`);
}

export function isFilled(line: string): boolean {
  return /[^ \t]/.test(line);
}

/** The first line that is not blank, with its spaces kept. */
async function secretFromFile(path: string, command: BaseCommand): Promise<string> {
  const lines = splitLines(await readText(command.announceStdin(path), { signal: command.signal }));
  const secret = lines.find(isFilled);
  if (secret === undefined) throw new SundryError(`'${path}' is empty`);
  await warnOfHiddenCharacters(command, secret, path);
  return secret;
}

/** Takes the passphrase from where the flags say, and otherwise asks: twice when `confirm` is set. */
export async function readPassphrase(
  flags: PassphraseFlags,
  command: BaseCommand,
  { confirm = false } = {},
): Promise<string> {
  if (flags['passphrase-env'] !== undefined) return secretFromEnv(flags['passphrase-env'], 'passphrase-env');
  if (flags['passphrase-file'] !== undefined) return secretFromFile(flags['passphrase-file'], command);

  const context = {
    stderr: command.stderr,
    signal: command.signal,
    hint: 'use --passphrase-env or --passphrase-file',
  };
  const passphrase = await promptSecret('Passphrase: ', context);
  if (passphrase === '') throw new SundryError('the passphrase is empty');
  if (confirm && (await promptSecret('Passphrase again: ', context)) !== passphrase) {
    throw new SundryError('the passphrases differ');
  }
  return passphrase;
}
