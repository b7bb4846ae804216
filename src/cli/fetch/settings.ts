import { UsageError } from '../errors.js';
import { readCookies, readCredentials, readUser } from './credentials.js';
import { readData } from './data.js';
import type { Invocation } from './flags/index.js';
import { readForm } from './form.js';
import { readHeaders } from './headers.js';
import { claimInput, readSavedText } from './inputs.js';
import { chooseOptions, type RunOptions } from './options.js';
import { compileWriteOut } from './write-out.js';

/** What all the transfers of one run share. */
export interface Settings extends Invocation {
  options: RunOptions;
  /** To add to each URL. */
  query: string;
  credentialsFor: Awaited<ReturnType<typeof readCredentials>>;
  writeOut: ReturnType<typeof compileWriteOut> | undefined;
}

async function readWriteOut(invocation: Invocation): Promise<Settings['writeOut']> {
  let format = invocation.flags['write-out'];
  if (format === undefined) return undefined;
  if (format.startsWith('@'))
    format = (await readSavedText(invocation, format.slice(1))).replace(/[\r\n]/g, '');
  const warnings: string[] = [];
  const writeOut = compileWriteOut(format, (message) => warnings.push(message));
  for (const message of warnings) await invocation.command.stderr.warn(message);
  return writeOut;
}

async function readSignerKeys(invocation: Invocation): Promise<RunOptions['signers']> {
  const { signer, checksum, signature } = invocation.flags;
  for (const path of [...(signer ?? []), checksum, signature])
    if (path !== undefined) claimInput(invocation, path);
  if (!signer) return undefined;
  const { readVerifyOptions } = await import('../crypto/signatures.js');
  const { signers } = (await readVerifyOptions(invocation.command, { signer }, []))!;
  // A download must not replace one of a folder's keys.
  for (const key of signers)
    if (typeof key === 'object' && 'name' in key && key.name !== '-') claimInput(invocation, key.name);
  return signers;
}

/** Reads every file that the flags name, so that a mistake is found before anything is sent. */
export async function readSettings(invocation: Invocation): Promise<Settings> {
  const { flags, command } = invocation;
  const plain = chooseOptions(invocation);
  const { body, query } = await readData(invocation);
  const form = await readForm(invocation);
  const kinds = Object.entries({
    '--data': body,
    '--form': form,
    '--upload-file': flags['upload-file'],
    '--head': flags.head,
    '--probe': flags.probe,
  }).filter(([, given]) => given);
  if (kinds.length > 1) throw new UsageError(`${kinds[0]![0]} cannot be used with ${kinds[1]![0]}`);

  return {
    ...invocation,
    query,
    writeOut: await readWriteOut(invocation),
    options: {
      ...plain,
      method: flags.head ? 'HEAD' : undefined,
      headers: await readHeaders(invocation),
      body,
      contentType: body && 'application/x-www-form-urlencoded',
      form,
      cookies: await readCookies(invocation),
      signers: await readSignerKeys(invocation),
      proxyAuth: await readUser(invocation, flags['proxy-user']),
      signal: command.signal,
    },
    credentialsFor: await readCredentials(invocation),
  };
}
