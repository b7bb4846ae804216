import { readFileSync } from 'node:fs';
import { decodeName } from '../lib/io/index.js';

/**
 * Node replaces the bytes of an argument that are not UTF-8 with U+FFFD, which would name another file.
 * Linux keeps the originals in /proc. `argv` is a tail of the process's arguments.
 */
export function restoreRawArguments(argv: string[]): string[] {
  if (process.platform !== 'linux' || !argv.some((word) => word.includes('\ufffd'))) return argv;
  try {
    const raw = decodeName(readFileSync('/proc/self/cmdline')).split('\0');
    return raw.slice(-argv.length - 1, -1);
  } catch {
    return argv;
  }
}
