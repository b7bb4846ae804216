import type { KeyObject } from 'node:crypto';
import { BadFormatError, IllegalArgumentError, UnsupportedError } from '../../errors/index.js';
import { collect, decodeText } from '../../io/index.js';
import { decryptAge } from '../age/age.js';
import { readArmor } from '../age/armor.js';
import { sshIdentity, sshRecipient } from '../age/ssh.js';
import type { Identity, Recipient } from '../age/types.js';
import { resolvePassphrase } from '../arguments.js';
import { type Bytes, toBuffer } from '../bytes.js';
import { inContext, WrongKeyError } from '../errors.js';
import { recognizeFormat } from '../formats/recognize.js';
import { KEY_FILE_LIMIT } from '../limits.js';
import { parseNativeIdentity, parseNativeRecipient } from './native.js';
import { parseOpenSshKey } from './openssh.js';
import { importPem, isLockedPem, isPrivatePem } from './pem.js';
import { RsaKey } from './rsa.js';
import { isPemBlock, scanKeys } from './scan.js';
import { type KeyOptions, type KeySource, warn } from './source.js';
import { parseSshPublicKey } from './ssh.js';

/* No message here quotes a key file, in which any line may be a secret. */

export type Key = Identity | Recipient;

function isIdentity(key: Key): key is Identity {
  return 'unwrap' in key;
}

function fromKeyObject(key: KeyObject): Key {
  return key.type === 'private'
    ? sshIdentity(key, () => Promise.resolve(key), true)
    : sshRecipient(key, true);
}

async function parseKey(text: string, place: string | undefined, ask: () => Promise<string>): Promise<Key> {
  if (/^age1/i.test(text)) return parseNativeRecipient(text);
  if (/^age-(secret-key|plugin)-/i.test(text)) return parseNativeIdentity(text);
  if (text.startsWith('-----BEGIN OPENSSH PRIVATE KEY-----')) {
    const key = parseOpenSshKey(text);
    return sshIdentity(key.publicKey, () => inContext(place, () => key.open(ask)));
  }
  if (isPemBlock(text)) return fromKeyObject(importPem(text, isLockedPem(text) ? await ask() : undefined));
  const key = parseSshPublicKey(text);
  if (key) return sshRecipient(key);
  throw new BadFormatError('it is not an age, SSH or PEM key');
}

/** A key file may itself be an age file with a passphrase. */
async function readContent(
  content: Bytes,
  ask: () => Promise<string>,
  signal?: AbortSignal,
): Promise<string> {
  const bytes = toBuffer(content);
  const found = recognizeFormat(bytes);
  if (found?.format !== 'age') return decodeText(bytes);
  const chunks = await decryptAge(found.armored ? readArmor([bytes]) : [bytes], {
    identities: [],
    passphrase: ask,
    signal,
  });
  return decodeText(await collect(chunks, KEY_FILE_LIMIT));
}

/** Reads every key of a source. `check` may refuse one, given its text. */
export async function parseKeys(
  source: KeySource,
  options: KeyOptions,
  check: (key: Key, text: string) => void = () => {},
): Promise<Key[]> {
  if (source instanceof RsaKey) {
    const key = fromKeyObject(source.keyObject);
    check(key, source.toPem());
    return [key];
  }
  const { name, content } =
    typeof source === 'object' && 'content' in source ? source : { name: undefined, content: source };
  const label = name && (name === '-' ? 'stdin' : `'${name}'`);
  const ask = async (): Promise<string> => {
    const { keyPassphrase } = options;
    if (keyPassphrase === undefined) throw new WrongKeyError('it is locked, and no passphrase was given');
    return resolvePassphrase(typeof keyPassphrase === 'function' ? () => keyPassphrase(name) : keyPassphrase);
  };

  const texts = await inContext(label, async () => scanKeys(await readContent(content, ask, options.signal)));
  const keys: Key[] = [];
  for (const { line, text } of texts) {
    const place = texts.length > 1 || line > 1 ? `line ${line} of ${label ?? 'the keys'}` : label;
    try {
      const key = await inContext(place, () => parseKey(text, place, ask));
      await inContext(place, () => check(key, text));
      keys.push(key);
    } catch (error) {
      // A person's list of SSH keys often has some that can only sign.
      if (!(error instanceof UnsupportedError) || texts.length === 1 || /^age/i.test(text)) throw error;
      warn(options, `${error.message}, so it is passed over`);
    }
  }
  if (keys.length === 0) throw new BadFormatError(`${label ?? 'the text'} holds no usable key`);
  return keys;
}

export async function recipientOf(key: Key): Promise<Recipient> {
  return isIdentity(key) ? key.recipient() : key;
}

/** One key in place of the list would be read letter by letter. */
function listOf(sources: readonly KeySource[]): readonly KeySource[] {
  if (Array.isArray(sources)) return sources as KeySource[];
  throw new IllegalArgumentError('recipients and identities are lists', { hint: 'put the key in an array' });
}

/** A private key in PEM stands for its public half, as it does for OpenSSL's tools. */
export async function parseRecipients(
  sources: readonly KeySource[],
  options: KeyOptions,
): Promise<Recipient[]> {
  const recipients: Recipient[] = [];
  for (const source of listOf(sources)) {
    const keys = await parseKeys(source, options, (key, text) => {
      if (isIdentity(key) && !isPrivatePem(text))
        throw new BadFormatError('it is a private key', {
          hint: "give its public half, from 'sundry key public'",
        });
    });
    for (const key of keys) recipients.push(await recipientOf(key));
  }
  return recipients;
}

export async function parseIdentities(
  sources: readonly KeySource[],
  options: KeyOptions,
): Promise<Identity[]> {
  const identities: Identity[] = [];
  for (const source of listOf(sources)) {
    const keys = await parseKeys(source, options, (key, text) => {
      // A PEM file often has the certificate beside its key.
      if (!isIdentity(key) && !text.startsWith('-----BEGIN CERTIFICATE'))
        throw new BadFormatError('it is a public key', { hint: 'an identity is the private key' });
    });
    identities.push(...keys.filter(isIdentity));
  }
  return identities;
}
