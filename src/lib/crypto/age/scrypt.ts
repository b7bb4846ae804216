import { checkLimit } from '../../errors/internal.js';
import { checkWholeNumber } from '../arguments.js';
import { encodeBase64 } from '../bytes.js';
import { scrypt } from '../kdf.js';
import { WORK_FACTOR_LIMIT } from '../limits.js';
import { randomBytes } from '../random.js';
import { badHeader, binaryArgument, type Header, type Stanza, stanzasOfType } from './header.js';
import { unwrapFileKey, WRAPPED_KEY_LENGTH, wrapFileKey } from './wrap.js';

/** The most that `age` itself opens. */
export const HIGHEST_WORK_FACTOR = 22;
const SALT_LENGTH = 16;

/** What it takes, beside the passphrase, to get at the file key. */
export interface PassphraseLock {
  salt: Uint8Array;
  workFactor: number;
  body: Uint8Array;
}

function stretch(
  passphrase: string,
  salt: Uint8Array,
  workFactor: number,
  signal?: AbortSignal,
): Promise<Uint8Array> {
  const labelled = Buffer.concat([Buffer.from('age-encryption.org/v1/scrypt'), salt]);
  return scrypt(passphrase, labelled, { cost: 2 ** workFactor, blockSize: 8, parallelization: 1, signal });
}

export async function lockWithPassphrase(
  fileKey: Uint8Array,
  passphrase: string,
  workFactor = 18,
  signal?: AbortSignal,
): Promise<Stanza> {
  checkWholeNumber('the work factor', workFactor, 1, HIGHEST_WORK_FACTOR);
  const salt = randomBytes(SALT_LENGTH);
  const body = wrapFileKey(await stretch(passphrase, salt, workFactor, signal), fileKey);
  return { type: 'scrypt', args: [encodeBase64(salt, false), String(workFactor)], body };
}

/** The header's passphrase lock, if it has one, checked before anyone is asked for the passphrase. */
export function findPassphraseLock(
  header: Header,
  maxWorkFactor = WORK_FACTOR_LIMIT.max,
): PassphraseLock | undefined {
  checkWholeNumber('the highest work factor', maxWorkFactor, 1, HIGHEST_WORK_FACTOR);
  const [stanza] = stanzasOfType(header, 'scrypt', 2, WRAPPED_KEY_LENGTH);
  if (!stanza) return undefined;
  // Another recipient could otherwise forge a file that seems to come from someone who knows the passphrase.
  if (header.stanzas.length > 1) throw badHeader('a passphrase must be its only recipient');
  const salt = binaryArgument(stanza, 0, SALT_LENGTH);
  if (!/^[1-9]\d{0,8}$/.test(stanza.args[1]!)) throw badHeader('its scrypt work factor is malformed');
  const workFactor = Number(stanza.args[1]);
  const limit = { ...WORK_FACTOR_LIMIT, max: maxWorkFactor };
  checkLimit(
    workFactor > HIGHEST_WORK_FACTOR ? { ...limit, flag: undefined } : limit,
    workFactor,
    `work factor ${workFactor}`,
  );
  return { salt, workFactor, body: stanza.body };
}

export async function unlockWithPassphrase(
  { salt, workFactor, body }: PassphraseLock,
  passphrase: string,
  signal?: AbortSignal,
): Promise<Uint8Array | undefined> {
  return unwrapFileKey(await stretch(passphrase, salt, workFactor, signal), body);
}
