import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { decodeName } from '../../io/index.js';
import { realPath, statusOf } from './status.js';

/** Only Linux lists them. The list also shows a bind mount, which has the same device as its parent. */
function listMountPoints(): string[] {
  try {
    return decodeName(readFileSync('/proc/self/mountinfo'))
      .split('\n')
      .map((line) => line.split(' ')[4] ?? '')
      .map((path) =>
        path.replace(/\\([0-7]{3})/g, (_, code: string) => String.fromCharCode(parseInt(code, 8))),
      );
  } catch {
    return [];
  }
}

function isListedOrBorder(real: string, listed: string[]): boolean {
  if (dirname(real) === real || listed.includes(real)) return true;
  // On an overlay, a file's device may differ from its folder's.
  const status = statusOf(real);
  return status.isDirectory() && status.dev !== statusOf(dirname(real)).dev;
}

/** Whether a file system is mounted here. Follows links. A path that leads nowhere is a `FileNotFoundError`. */
export function isMount(path: string): boolean {
  return isListedOrBorder(realPath(path), listMountPoints());
}

/** Where the file system that holds the path is mounted. Follows links. */
export function mountPointOf(path: string): string {
  const listed = listMountPoints();
  let current = realPath(path);
  while (!isListedOrBorder(current, listed)) current = dirname(current);
  return current;
}
