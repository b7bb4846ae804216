import type { BigIntStats } from 'node:fs';
import { createSystemError } from '../../errors/index.js';
import { encodeName, loadOptional } from '../../io/index.js';
import { typeOf } from '../inspect/status.js';
import type { CopyItem } from './file.js';

interface Koffi {
  load(name: null): { func(declaration: string): (...args: unknown[]) => number };
  errno(): number;
}

const TYPE_BITS = 0o170000;

/** Node cannot make a FIFO, socket or device file, so the C library does. `what` names it in messages. */
function callLibc(what: string, declaration: string, path: string, ...rest: unknown[]): void {
  const koffi = loadOptional<Koffi>('koffi', `making ${what}`);
  if (koffi.load(null).func(declaration)(encodeName(`${path}\0`), ...rest) !== 0)
    throw createSystemError(koffi.errno(), `cannot make ${what}`);
}

/** @param name What messages call it. */
export function makeFifo(path: string, mode: number, name = path): void {
  callLibc(`the FIFO '${name}'`, 'int mkfifo(const void *, uint32_t)', path, mode);
}

/** Makes a FIFO, socket or device like the source. */
export function copySpecialFile({ path, destination }: CopyItem, status: BigIntStats, mode: number): void {
  if (status.isFIFO()) return makeFifo(path, mode, destination);
  const what = `the ${typeOf(status).replace('-', ' ')} '${destination}'`;
  callLibc(
    what,
    'int mknod(const void *, uint32_t, uint64_t)',
    path,
    (Number(status.mode) & TYPE_BITS) | mode,
    status.rdev,
  );
}
