import { readdirSync } from 'node:fs';
import { attempt } from '../../errors/internal.js';
import { decodeName, nativePath } from '../../io/index.js';
import { type FileType, typeOf } from '../inspect/status.js';
import { sortByBytes } from '../paths.js';

export interface FolderItem {
  name: string;
  type: FileType;
}

/** What Node puts for a byte that is not UTF-8, and the characters that strings sort differently from bytes. */
const AWKWARD = /[\ufffd\ud800-\udfff]/;

/** Names are much quicker to get as strings than as bytes. Gives up on a folder with an awkward one. */
function readAsText(folder: string | Buffer): FolderItem[] | undefined {
  const items: FolderItem[] = [];
  let [previous, sorted] = ['', true];
  try {
    for (const item of readdirSync(folder, { withFileTypes: true })) {
      const { name } = item;
      if (AWKWARD.test(name)) return undefined;
      sorted &&= previous < name;
      previous = name;
      items.push({ name, type: typeOf(item) });
    }
  } catch {
    // Where a file system gives no types, Node looks each name up, and fails on one that it has spoiled.
    return undefined;
  }
  return sorted ? items : sortByBytes(items, ({ name }) => name);
}

function readAsBytes(path: string): FolderItem[] {
  const options = { withFileTypes: true, encoding: 'buffer' } as const;
  const found = attempt('cannot list', path, () => readdirSync(nativePath(path), options));
  const items = found.map((item) => ({ name: decodeName(item.name), type: typeOf(item) }));
  return sortByBytes(items, ({ name }) => name);
}

/** What a folder holds, in byte order. Links are not followed. */
export function readFolder(path: string): FolderItem[] {
  return readAsText(nativePath(path)) ?? readAsBytes(path);
}

export function isHidden(name: string): boolean {
  return name[0] === '.';
}
