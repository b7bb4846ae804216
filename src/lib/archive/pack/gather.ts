import type { BigIntStats } from 'node:fs';
import { isAbsolute, sep } from 'node:path';
import { SundryError, toSundryError } from '../../errors/index.js';
import {
  asPrefix,
  type Excludable,
  excludeMatcher,
  identityOf,
  readFolder,
  sortByBytes,
  statusOf,
  typeOf,
} from '../../fs/internal.js';

/** A file to pack. */
export interface Found {
  path: string;
  /** In the archive, with no slash at its end. */
  name: string;
  status: BigIntStats;
}

export interface GatherOptions {
  cwd?: string | undefined;
  exclude?: readonly string[] | undefined;
  reproducible?: boolean | undefined;
}

interface Step {
  path: string;
  name: string;
  /** From the operand down. */
  relativePath: string;
}

const ACTION = 'cannot pack';

export function locateOperand(operand: string, cwd: string): string {
  return isAbsolute(operand) || operand === '' ? operand : asPrefix(cwd) + operand;
}

/** As in GNU tar, a root and everything up to the last `..` are dropped, so that the name is safe to unpack. */
function nameOperand(operand: string): string {
  const path = sep === '\\' ? operand.replaceAll('\\', '/').replace(/^[a-z]:/i, '') : operand;
  const parts = path.split('/').filter((part) => part !== '');
  const kept = parts.slice(parts.lastIndexOf('..') + 1);
  return kept.filter((part, index) => part !== '.' || index === 0).join('/') || '.';
}

/** An operand may lie in an excluded folder, as when the shell has expanded a `**`. */
function foldersAbove(name: string): Excludable[] {
  const slashes = [...name.matchAll(/(?<!^\.)\//g)];
  return slashes.map(({ index }) => ({ path: name.slice(0, index), type: 'directory' }));
}

/**
 * Yields the operands and all below them, each folder before its contents and those in byte order, and an error
 * for each that cannot be looked at. Links are not followed, and a file that two operands cover comes once.
 */
export function* gather(
  operands: readonly string[],
  { cwd = '', exclude = [], reproducible }: GatherOptions,
): Generator<Found | SundryError, void> {
  const isExcluded = exclude.length > 0 ? excludeMatcher(exclude) : undefined;
  const pending = operands.map((operand): Step => ({
    path: locateOperand(operand, cwd),
    name: nameOperand(operand),
    relativePath: '',
  }));
  if (reproducible) sortByBytes(pending, ({ name }) => name);
  pending.reverse();
  const taken = operands.length > 1 ? new TakenNames() : undefined;

  for (let step; (step = pending.pop());) {
    const { path, name, relativePath } = step;
    try {
      const status = statusOf(path, { action: ACTION });
      if (name !== '.' && isExcluded?.({ path: name, relativePath, type: typeOf(status) })) continue;
      if (relativePath === '' && isExcluded && foldersAbove(name).some(isExcluded)) continue;
      if (taken && !taken.claim({ path, name, status })) continue;
      yield { path, name, status };
      if (!status.isDirectory()) continue;
      for (const { name: child } of sortByBytes(readFolder(path), (item) => item.name).reverse())
        pending.push({
          path: asPrefix(path) + child,
          name: `${name}/${child}`,
          relativePath: asPrefix(relativePath) + child,
        });
    } catch (error) {
      yield toSundryError(error);
    }
  }
}

class TakenNames {
  readonly #owners = new Map<string, string>();

  /** Returns false for a file that is there already. Two folders may share a name, as `a` and `../a` do. */
  claim({ path, name, status }: Found): boolean {
    const key = name.replace(/^\.\//, '');
    const kind = status.isDirectory() ? 'folder' : 'file';
    const [owner, claimant] = [this.#owners.get(key), `${kind} ${identityOf(status)}`];
    if (owner === claimant) return false;
    if (owner !== undefined && !(kind === 'folder' && owner.startsWith(kind)))
      throw new SundryError(
        `${ACTION} '${path}': another file already has the name '${name}' in the archive`,
      );
    this.#owners.set(key, claimant);
    return true;
  }
}
