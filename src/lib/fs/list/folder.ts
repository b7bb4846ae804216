import { readdirSync } from 'node:fs';
import { attempt } from '../../errors/internal.js';
import { decodeName, nativePath } from '../../io/index.js';
import { type FileType, typeOf } from '../inspect/status.js';

export interface FolderItem {
  name: string;
  type: FileType;
}

/** Names as strings are much quicker to get than as bytes, but Node spoils those that are not UTF-8. */
function readIfText(folder: string | Buffer): FolderItem[] | undefined {
  try {
    const items = readdirSync(folder, { withFileTypes: true });
    if (items.some(({ name }) => name.includes('\ufffd'))) return undefined;
    return items.map((item) => ({ name: item.name, type: typeOf(item) }));
  } catch {
    // Where a file system gives no types, Node looks each name up, and fails on a spoiled one.
    return undefined;
  }
}

/** What a folder holds, in no promised order. Links are not followed. */
export function readFolder(path: string): FolderItem[] {
  const folder = nativePath(path);
  return (
    readIfText(folder) ??
    attempt('cannot list', path, () => readdirSync(folder, { withFileTypes: true, encoding: 'buffer' })).map(
      (item) => ({ name: decodeName(item.name), type: typeOf(item) }),
    )
  );
}

export function isHidden(name: string): boolean {
  return name.startsWith('.');
}
