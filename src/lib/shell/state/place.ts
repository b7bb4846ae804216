// A tool inside the process uses the process's working folder and umask, which all shells in it share.
import { withSlashes } from '../../io/index.js';
import type { Folder } from './paths.js';

export interface Place {
  folder: Folder;
  /** Nothing for the process's own. */
  umask: number | undefined;
}

let tenants = 0;
let entered: Folder | undefined;
let borrowedUmask: { own: number; now: number } | undefined;

/** The umask that the process has when no tool has borrowed it. */
export function ownUmask(): number {
  return borrowedUmask?.own ?? process.umask();
}

/** The umask that a shell wants, if it is not the one that the process has now. */
export function differingUmask({ umask }: Place): number | undefined {
  if (umask === undefined && !borrowedUmask) return undefined;
  const wanted = umask ?? ownUmask();
  return wanted === (borrowedUmask?.now ?? ownUmask()) ? undefined : wanted;
}

/** Whether the process is in the folder, even if that has been moved or removed since. */
export function isEntered(folder: Folder): boolean {
  return entered === folder;
}

/** Has the process be in the folder, if it is or may. */
export function follow(folder: Folder, mayChange: boolean): boolean {
  try {
    if (entered === folder) return true;
    if (!mayChange || tenants > 0) return withSlashes(process.cwd()) === folder.physical;
    if (!folder.physical.isWellFormed()) return false;
    process.chdir(folder.physical);
    entered = folder;
    return true;
  } catch {
    return false;
  }
}

/** Makes the process fit for a tool, and returns what to call after it, or nothing if that cannot be done now. */
export function occupy(place: Place, mayChange: boolean): (() => void) | undefined {
  if (!follow(place.folder, mayChange)) return undefined;
  const umask = differingUmask(place);
  if (umask !== undefined) {
    if (!mayChange || tenants > 0) return undefined;
    borrowedUmask = { own: process.umask(umask), now: umask };
  }
  tenants++;
  return () => {
    if (--tenants > 0 || !borrowedUmask) return;
    process.umask(borrowedUmask.own);
    borrowedUmask = undefined;
  };
}
