import { fstatSync, statSync } from 'node:fs';
import type { ChalkInstance } from 'chalk';

export const STDIN = 0;
export const STDOUT = 1;
export const STDERR = 2;

const answers: (boolean | undefined)[] = [];

function mayBeTerminal(fd: number): boolean {
  const stats = fstatSync(fd);
  return stats.isCharacterDevice() && stats.rdev !== statSync('/dev/null', { throwIfNoEntry: false })?.rdev;
}

/** Looks at the descriptor first, so that `node:tty` and the streams behind it load only for a device. */
export function isTerminal(fd: number): boolean {
  return (answers[fd] ??=
    (process.platform === 'win32' || mayBeTerminal(fd)) && process.getBuiltinModule('node:tty').isatty(fd));
}

export function usesColor(fd: number): boolean {
  return !process.env.NO_COLOR && process.env.TERM !== 'dumb' && isTerminal(fd);
}

/** Chalk, or nothing where the descriptor must get no colour. */
export async function loadColor(fd: number): Promise<ChalkInstance | undefined> {
  if (!usesColor(fd)) return undefined;
  const { Chalk } = await import('chalk');
  return new Chalk({ level: 1 });
}
