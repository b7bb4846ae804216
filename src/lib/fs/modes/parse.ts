import { IllegalArgumentError } from '../../errors/index.js';
import { ALL_BITS, SET_ID_BITS } from './bits.js';

/** Gives a file's new mode from its present one. */
export type ModeChange = (mode: number, isFolder: boolean) => number;

const CLAUSE = /^([ugoa]*)((?:[-+=](?:[ugo]|[rwxXst]*))+)$/;
const NUMBER = /^([-+=]?)(0*[0-7]{1,4})$/;
const ACTION = /([-+=])([^-+=]*)/g;
const WHO: Readonly<Record<string, number>> = { u: 0o4700, g: 0o2070, o: 0o1007, a: 0o7777 };
const RIGHTS: Readonly<Record<string, number>> = { r: 0o444, w: 0o222, x: 0o111, s: 0o6000, t: 0o1000 };

function unite(letters: string, table: Readonly<Record<string, number>>): number {
  return [...letters].reduce((bits, letter) => bits | (table[letter] ?? 0), 0);
}

/** @param cleared The bits that `=` turns off first. */
function operate(operator: string, mode: number, bits: number, cleared: number): number {
  if (operator === '+') return mode | bits;
  return operator === '-' ? mode & ~bits : (mode & ~cleared) | bits;
}

/** The bits that the letters after an operator stand for, in all three classes. */
function resolveRights(rights: string, mode: number, isFolder: boolean): number {
  if (/^[ugo]$/.test(rights)) return ((mode >> (3 * 'ogu'.indexOf(rights))) & 7) * 0o111;
  const searchable = rights.includes('X') && (isFolder || (mode & 0o111) !== 0);
  return unite(rights, RIGHTS) | (searchable ? 0o111 : 0);
}

/** In a list, a number needs its operator. */
function parseNumber(clause: string, alone: boolean): ModeChange | undefined {
  const [, operator, digits] = NUMBER.exec(clause) ?? [];
  if (digits === undefined || !(operator || alone)) return undefined;
  const kept = operator || digits.length > 4 ? 0 : SET_ID_BITS;
  return (mode, isFolder) =>
    operate(operator || '=', mode, parseInt(digits, 8), ALL_BITS & ~(isFolder ? kept : 0));
}

function parseClause(clause: string, umask: number): ModeChange[] | undefined {
  const [, letters = '', actions] = CLAUSE.exec(clause) ?? [];
  if (actions === undefined) return undefined;
  const who = unite(letters, WHO);
  return [...actions.matchAll(ACTION)].map(([, operator = '', rights = '']) => (mode, isFolder) => {
    const bits = resolveRights(rights, mode, isFolder) & (who || ~umask);
    return operate(operator, mode, bits, (who || ALL_BITS) & ~(isFolder ? SET_ID_BITS : 0));
  });
}

/**
 * Reads a mode as `chmod` does: `644`, `u+x`, `go-w,a+rX`, `g=u`. A clause that names no class leaves the
 * bits of `umask` alone. A folder keeps its set-ID bits unless the mode names them or has five digits.
 *
 * @example
 * parseMode('u+x,go=')(0o644, false); // 0o700
 */
export function parseMode(text: string, umask = 0): ModeChange {
  const changes = text.split(',').flatMap((clause) => {
    const parsed = parseNumber(clause, clause === text) ?? parseClause(clause, umask);
    if (parsed) return parsed;
    throw new IllegalArgumentError(`'${text}' is not a mode`, { hint: 'write it as 644, +x or u=rw,go=r' });
  });
  return (mode, isFolder) => changes.reduce((current, change) => change(current, isFolder), mode);
}
