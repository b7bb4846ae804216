import { FileExistsError, NotADirectoryError } from '../../errors/index.js';
import type { TaskOptions } from '../../io/index.js';
import { refuseNesting } from '../change/guards.js';
import { mkdir } from '../change/mkdir.js';
import { findStatus, statusOf } from '../inspect/status.js';
import { asPrefix, parentOf, trimSeparators } from '../paths.js';
import { Copier, type CopierOptions, type CopyPathOptions } from './copier.js';

export interface CopyOptions extends TaskOptions {
  /** Copy the times and, where the user may, the owner and group. Default: false. */
  metadata?: boolean | undefined;
  /** Copy the mode. If false, a new file gets the usual one and a replaced file keeps its own. Default: true. */
  permissions?: boolean | undefined;
}

export interface CopyTreeOptions extends Omit<CopyOptions, 'permissions'> {
  /** Copy links as links. Default: false, and what they lead to is copied. */
  copySymbolically?: boolean | undefined;
}

async function copyOnce(source: string, destination: string, options: CopierOptions): Promise<void> {
  const copier = new Copier(options);
  try {
    await copier.copy(source, destination);
  } finally {
    await copier.close();
  }
}

/**
 * Copies a file, or what a link leads to. A file at `destination` is replaced only by a whole copy, and a
 * folder there is an `IsADirectoryError`.
 *
 * @example
 * await copy('config.json', 'config.json.bak', { metadata: true });
 */
export function copy(
  source: string,
  destination: string,
  { metadata, permissions = true, signal, onProgress }: CopyOptions = {},
): Promise<void> {
  const rules = { modes: permissions ? 'exact' : 'default' } as const;
  return copyOnce(source, destination, { metadata, rules, followLinks: true, signal, onProgress });
}

/**
 * Copies a folder with its modes to a path that is free, making the folders above that. The copy appears
 * whole or not at all.
 *
 * @example
 * await copyTree('site', 'backup/site', { copySymbolically: true });
 */
export async function copyTree(
  source: string,
  destination: string,
  { copySymbolically = false, metadata, signal, onProgress }: CopyTreeOptions = {},
): Promise<void> {
  if (findStatus(trimSeparators(destination)))
    throw new FileExistsError(`cannot copy '${source}' to '${destination}'`, { path: destination });
  const status = statusOf(source, { follow: true, action: 'cannot copy' });
  if (!status.isDirectory()) throw new NotADirectoryError(`cannot copy '${source}'`, { path: source });
  refuseNesting({ source, status, destination }, 'copy');
  mkdir(parentOf(destination), { parents: true });
  const whole = { recursive: true, exclusive: true, rules: { modes: 'exact' } } as const;
  await copyOnce(asPrefix(source), destination, {
    ...whole,
    followLinks: !copySymbolically,
    metadata,
    signal,
    onProgress,
  });
}

/**
 * Copies a file, link or folder to the path `destination` as `cp` does. A new file gets the source's mode
 * less the umask, and a replaced one keeps its own.
 *
 * @example
 * await copyPath('assets', 'dist/assets', { recursive: true });
 */
export function copyPath(source: string, destination: string, options: CopyPathOptions = {}): Promise<void> {
  return copyOnce(source, destination, options);
}
