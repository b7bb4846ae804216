import { closeSync, constants, openSync } from 'node:fs';
import { encodeName, nativePath } from '../io/index.js';

/** Linux takes 4,095 bytes in a path. This leaves room for the descriptor's own name. */
const STRETCH_BYTES = 4000;
const PATH_BYTES = 4095;
const O_PATH = 0o10000000;
const SLASH = 0x2f;

/**
 * Makes a synchronous call on a path of any length. On Linux, one that is too long for the system is reached in
 * stretches, each from the open folder before it.
 */
export function atPath<T>(path: string, call: (native: string | Buffer) => T): T {
  if (path.length * 3 <= PATH_BYTES || process.platform !== 'linux') return call(nativePath(path));
  let rest = encodeName(path);
  if (rest.length <= PATH_BYTES) return call(nativePath(path));
  let folder: number | undefined;
  const below = (bytes: Buffer): Buffer =>
    folder === undefined ? bytes : Buffer.concat([Buffer.from(`/proc/self/fd/${folder}/`), bytes]);
  try {
    for (let end; rest.length > STRETCH_BYTES && (end = rest.lastIndexOf(SLASH, STRETCH_BYTES - 1)) > 0;) {
      const next = openSync(below(rest.subarray(0, end)), O_PATH | constants.O_DIRECTORY);
      if (folder !== undefined) closeSync(folder);
      [folder, rest] = [next, rest.subarray(end + 1)];
    }
    return call(below(rest));
  } finally {
    if (folder !== undefined) closeSync(folder);
  }
}
