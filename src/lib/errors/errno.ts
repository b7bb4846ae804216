import { constants } from 'node:os';
import { getSystemErrorMap } from 'node:util';

/** A system error by name (`'ENOENT'`) or by this platform's number, of either sign. 0 means no error. */
export type ErrorCode = string | number;

/** Where libuv has no text, or one that misleads outside its own calls. */
const DESCRIPTIONS: Readonly<Record<string, string>> = {
  ECHILD: 'no child process',
  EDQUOT: 'disk quota exceeded',
  EINPROGRESS: 'operation in progress',
  EIO: 'input/output error',
  EISDIR: 'is a directory',
  ELOOP: 'too many levels of symbolic links',
  ENOTFOUND: 'host not found',
  ENOTSUP: 'operation not supported',
  ESTALE: 'stale file handle',
  ETIMEDOUT: 'timed out',
  EWOULDBLOCK: 'resource temporarily unavailable',
};

export function errnoName(code: ErrorCode): string {
  if (typeof code === 'string') return code;
  const known = Object.entries(constants.errno).find(([, number]) => number === Math.abs(code));
  return known?.[0] ?? getSystemErrorMap().get(-Math.abs(code))?.[0] ?? 'UNKNOWN';
}

export function errnoNumber(code: ErrorCode): number | undefined {
  if (typeof code === 'number') return Math.abs(code);
  return Object.entries(constants.errno).find(([name]) => name === code)?.[1];
}

/** Whether a text names a system error. libuv's `EOF` and `UNKNOWN` are its own, and plain words too. */
export function isErrnoName(text: string): boolean {
  if (text === 'EOF' || text === 'UNKNOWN') return false;
  if (Object.hasOwn(constants.errno, text) || Object.hasOwn(DESCRIPTIONS, text)) return true;
  return [...getSystemErrorMap().values()].some(([name]) => name === text);
}

/**
 * Describes a system error in words.
 *
 * @example
 * errorToString('ENOENT'); // 'no such file or directory'
 */
export function errorToString(code: ErrorCode): string {
  if (code === 0) return 'no error';
  const name = errnoName(code);
  if (Object.hasOwn(DESCRIPTIONS, name)) return DESCRIPTIONS[name]!;
  const known = [...getSystemErrorMap().values()].find(([candidate]) => candidate === name);
  return known && name !== 'UNKNOWN' ? known[1] : `system error ${code}`;
}
