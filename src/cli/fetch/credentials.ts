import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { BadFormatError } from '../../lib/errors/index.js';
import { type AuthKind, type CookieJar, createCookieJar, type Credentials } from '../../lib/fetch/index.js';
import { type Address, hostOf } from '../../lib/fetch/internal.js';
import { nativePath, readText } from '../../lib/io/index.js';
import { promptSecret } from '../prompt.js';
import { chooseLast, type Invocation } from './flags/index.js';
import { readSavedText } from './inputs.js';
import { type NetrcEntry, parseNetrc } from './netrc.js';

/** Reads `USER:PASSWORD`, and asks for the password if there is no colon. */
export async function readUser(
  { command }: Invocation,
  text: string | undefined,
): Promise<Credentials | undefined> {
  if (text === undefined) return undefined;
  const at = text.indexOf(':');
  if (at !== -1) return { username: text.slice(0, at), password: text.slice(at + 1) };
  const context = {
    stderr: command.stderr,
    signal: command.signal,
    hint: 'write USER:PASSWORD, or use --netrc-file',
  };
  return { username: text, password: await promptSecret(`Password for ${text}: `, context) };
}

async function readNetrc(invocation: Invocation): Promise<NetrcEntry[]> {
  const { netrc, 'netrc-file': path } = invocation.flags;
  if (path !== undefined) return parseNetrc(await readSavedText(invocation, path));
  const usual =
    netrc && ['.netrc', '_netrc'].map((name) => join(homedir(), name)).find((file) => existsSync(file));
  return usual ? parseNetrc(await readText(usual)) : [];
}

/** Returns what gives the credentials for a URL: those of `-u`, or else the URL's own, completed from `.netrc`. */
export async function readCredentials(
  invocation: Invocation,
): Promise<(address: Address) => Credentials | undefined> {
  const kind = chooseLast<AuthKind>(invocation, {
    basic: 'basic',
    digest: 'digest',
    ntlm: 'ntlm',
    negotiate: 'negotiate',
    anyauth: 'any',
  });
  const given = await readUser(invocation, invocation.flags.user);
  const entries = await readNetrc(invocation);
  return ({ url, credentials }) => {
    if (given) return { ...given, kind };
    if (credentials?.password) return { ...credentials, kind };
    const entry = entries.find(
      ({ machine = hostOf(url), login }) =>
        machine === hostOf(url) && (!credentials || login === credentials.username),
    );
    if (entry) return { username: entry.login ?? '', password: entry.password, kind };
    // Negotiate takes its identity from the system's ticket cache.
    return credentials || kind === 'negotiate' ? { username: '', ...credentials, kind } : undefined;
  };
}

/** A jar, if a flag calls for one. A file that is missing is empty, so that `-b jar -c jar` works the first time. */
export async function readCookies({ flags, command }: Invocation): Promise<CookieJar | undefined> {
  const files = flags.cookie?.filter((text) => !text.includes('=')) ?? [];
  if (files.length === 0 && flags['cookie-jar'] === undefined) return undefined;
  const jar = await createCookieJar();
  for (const path of files.filter((file) => file === '-' || existsSync(nativePath(file)))) {
    const text = await readText(command.announceStdin(path), { signal: command.signal });
    try {
      jar.load(text, { dropSessionCookies: flags['junk-session-cookies'] });
    } catch (cause) {
      const { message, hint } = cause as BadFormatError;
      throw new BadFormatError(`cannot read '${path}': ${message}`, { hint, cause });
    }
  }
  return jar;
}
