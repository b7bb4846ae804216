import type { BigIntStats } from 'node:fs';
import { IllegalArgumentError } from '../../errors/index.js';
import { S_ISGID, S_ISUID, S_ISVTX } from './constants.js';

export const ALL_BITS = 0o7777;
export const SET_ID_BITS = 0o6000;

/** The permission bits, without the file's type. */
export function modeOf(status: BigIntStats): number {
  return Number(status.mode) & ALL_BITS;
}

export function checkMode(mode: number, most = ALL_BITS): number {
  if (Number.isInteger(mode) && mode >= 0 && mode <= most) return mode;
  throw new IllegalArgumentError(`the mode ${mode} is not a whole number from 0 to 0o${most.toString(8)}`);
}

/** As `0644`. */
export function formatOctal(mode: number): string {
  return mode.toString(8).padStart(4, '0');
}

/** As `rwxr-sr-t`. */
export function formatPermissions(mode: number): string {
  const triple = (shift: number, special: number, letters: string): string => {
    const bits = mode >> shift;
    return (bits & 4 ? 'r' : '-') + (bits & 2 ? 'w' : '-') + (mode & special ? letters : '-x')[bits & 1];
  };
  return triple(6, S_ISUID, 'Ss') + triple(3, S_ISGID, 'Ss') + triple(0, S_ISVTX, 'Tt');
}
