/* How much fits on one program's command line. */
import { encodeName } from '../io/index.js';
import { findProgram } from './find.js';

/** What GNU's xargs uses, and far below what Linux and macOS allow. */
const POSIX_ROOM = 128 * 1024;
/** Windows takes 32,767 characters, and cmd.exe, which runs such programs as `npm`, 8,191. */
const WINDOWS_ROOM = 32_000;
const CMD_ROOM = 7500;

/** The most that the {@link argumentSize} of a program and its arguments may add up to. */
export function argumentRoom(program: string): number {
  if (process.platform !== 'win32') return POSIX_ROOM;
  return /\.(exe|com)$/i.test(findProgram(program) ?? '') ? WINDOWS_ROOM : CMD_ROOM;
}

/** On Windows this allows for the word's quotes, and for escapes against two readings by cmd.exe. */
export function argumentSize(word: string): number {
  if (process.platform === 'win32') return word.length + 9 + 4 * (word.match(/[^\w./:-]/g)?.length ?? 0);
  return (word.isWellFormed() ? Buffer.byteLength(word) : encodeName(word).length) + 1;
}
