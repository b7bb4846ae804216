import { IllegalArgumentError } from '../../errors/index.js';
import { openFile } from '../../io/index.js';
import type { Bytes } from '../bytes.js';
import { KEY_FILE_LIMIT } from '../limits.js';
import type { RsaKey } from './rsa.js';

/** The content of a key file, with a name for messages. */
export interface KeyFile {
  name: string;
  content: Bytes;
}

/** One key as text, the content of a file of several, or an RSA key. */
export type KeySource = Bytes | KeyFile | RsaKey;

export interface KeyOptions {
  /** The passphrase of locked private keys, or a function that is asked for it with the key file's name. */
  keyPassphrase?: string | ((name: string | undefined) => string | Promise<string>) | undefined;
  /** Hears of a key that is passed over, or a weak choice. Default: `process.emitWarning`. */
  onWarning?: ((message: string) => void) | undefined;
  signal?: AbortSignal | undefined;
}

export function warn({ onWarning }: KeyOptions, message: string): void {
  if (onWarning) onWarning(message);
  else process.emitWarning(message);
}

/** Reads a file of recipients or identities, so that errors about its keys can name it. */
export async function readKeyFile(path: string): Promise<KeyFile> {
  return { name: path, content: await (await openFile(path)).readAll(KEY_FILE_LIMIT) };
}

/** One key in place of the list would be read letter by letter. */
export function listOf(sources: readonly KeySource[]): readonly KeySource[] {
  if (Array.isArray(sources)) return sources as KeySource[];
  throw new IllegalArgumentError('recipients, identities and signers are lists', {
    hint: 'put the key in an array',
  });
}
