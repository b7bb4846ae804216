import { BadFormatError, IllegalArgumentError, toSundryError } from '../../errors/index.js';
import { asPrefix, peekStatus, readFolder } from '../../fs/internal.js';
import { toBuffer } from '../bytes.js';
import { isKeyFile } from '../keys/read.js';
import { type KeyFile, type KeyOptions, type KeySource, readKeyFile, warn } from '../keys/source.js';
import { isMinisignKey } from './minisign.js';
import { startsWithKeys } from './openpgp/packets.js';
import { isDetachedSignature } from './recognize.js';
import { foreignStoreOf } from './signers.js';

/** A README may show a key as an example. */
const NOT_FOR_KEYS = /^(?:\.|(?:readme|licen[cs]e)(?:\.\w+)?$)/i;

/** What names a block or revokes counts even if it is damaged, so that the damage is reported. */
function mayHoldKeys(bytes: Buffer): boolean {
  const text = bytes.toString('latin1').replaceAll('\0', '');
  return (
    isKeyFile(bytes) ||
    startsWithKeys(bytes) ||
    foreignStoreOf(bytes) !== undefined ||
    /PUBLIC KEY BLOCK|@revoked|RW[Q-T][A-Za-z\d+/]{53}/.test(text)
  );
}

function namesIn(folder: string): string[] {
  try {
    return readFolder(folder).map(({ name }) => name);
  } catch (error) {
    throw toSundryError(error, 'read', folder);
  }
}

/**
 * Reads the files of keys in a folder, for `signers`. Subfolders, hidden files, signatures, a README and a licence are
 * left out, and so with a warning is any other file that shows no sign of a key.
 *
 * @example
 * await verifyFile('SHASUMS256.txt', { signers: await readKeyFolder('release-keys/keys') });
 */
export async function readKeyFolder(
  path: string,
  options: Pick<KeyOptions, 'onWarning' | 'signal'> = {},
): Promise<KeyFile[]> {
  const files: KeyFile[] = [];
  for (const name of namesIn(path)) {
    options.signal?.throwIfAborted();
    const entry = asPrefix(path) + name;
    if (NOT_FOR_KEYS.test(name) || peekStatus(entry, { follow: true })?.isDirectory()) continue;
    const file = await readKeyFile(entry);
    const bytes = toBuffer(file.content);
    if (isDetachedSignature(bytes) && !bytes.includes('KEY BLOCK')) continue;
    if (mayHoldKeys(bytes)) files.push(file);
    else warn(options, `'${entry}' holds no key, so it is passed over`);
  }
  if (files.length === 0) throw new BadFormatError(`the folder '${path}' holds no file of keys`);
  return files;
}

/** Takes each word as the path of a file or folder of keys or, if there is none, as an SSH or minisign public key. */
export async function readSigners(words: readonly string[], options: KeyOptions = {}): Promise<KeySource[]> {
  const sources: KeySource[] = [];
  for (const word of words) {
    const isKey = isMinisignKey(word) || /(?:ssh|ecdsa|sk)-\S{1,60} AAAA|-----BEGIN /.test(word);
    if (/^https?:\/\//i.test(word))
      throw new IllegalArgumentError('a signer is a file or a key, not a URL', {
        hint: 'download the key once, check it, and keep it with your project',
      });
    const status = peekStatus(word, { follow: true });
    if (status?.isDirectory()) sources.push(...(await readKeyFolder(word, options)));
    else sources.push(isKey && !status ? word : await readKeyFile(word));
  }
  return sources;
}
