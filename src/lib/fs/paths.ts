import { sep } from 'node:path';
import { encodeName, folderPrefix } from '../io/index.js';

/*
 * `node:path` folds `link/..` away as text, which names another file than the system would reach. These
 * functions leave a path as it was typed.
 */

export function endsWithSeparator(path: string): boolean {
  return path.endsWith('/') || path.endsWith(sep);
}

/** What goes before the names in a folder. */
export function asPrefix(folder: string): string {
  return folder === '' || endsWithSeparator(folder) ? folder : `${folder}/`;
}

/** Without separators at its end, which would make the system follow a link. A root stays whole. */
export function trimSeparators(path: string): string {
  let end = path.length;
  while (end > 1 && endsWithSeparator(path[end - 1]!) && !(sep === '\\' && path[end - 2] === ':')) end--;
  return path.slice(0, end);
}

export function lastName(path: string): string {
  const trimmed = trimSeparators(path);
  return trimmed.slice(folderPrefix(trimmed).length);
}

/** The folder that holds `path`, ending in a separator or being `.`. */
export function parentOf(path: string): string {
  return folderPrefix(trimSeparators(path)) || '.';
}

/** Strings compare by UTF-16 units, which is the order of their bytes unless one holds a surrogate. */
const SURROGATE = /[\ud800-\udfff]/;

/** Sorts in place, as `LC_ALL=C sort` would order the keys. */
export function sortByBytes<T>(items: T[], keyOf: (item: T) => string): T[] {
  if (items.some((item) => SURROGATE.test(keyOf(item))))
    return items.sort((a, b) => Buffer.compare(encodeName(keyOf(a)), encodeName(keyOf(b))));
  return items.sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : Number(keyOf(a) > keyOf(b))));
}
