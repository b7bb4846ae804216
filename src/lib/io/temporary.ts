import { rmSync } from 'node:fs';
import { sep } from 'node:path';
import { nativePath } from './names.js';

const tracked = new Set<string>();
let hooked = false;

/** The part of a path up to and including its last separator. Unlike `dirname` and `join`, it leaves `link/..` alone. */
export function folderPrefix(path: string): string {
  return path.slice(0, Math.max(path.lastIndexOf('/'), path.lastIndexOf(sep)) + 1);
}

/** A fresh name in the folder of `target`, short enough for any file system. Create it exclusively. */
export function temporaryPathBeside(target: string): string {
  return `${folderPrefix(target)}.sundry-${process.pid}-${Math.random().toString(36).slice(2, 10)}.tmp`;
}

/** Has a file or folder removed if the process ends before {@link keepTemporary} or {@link removeTemporary}. */
export function trackTemporary(path: string): void {
  if (!hooked) process.once('exit', removeAllTemporaries);
  hooked = true;
  tracked.add(path);
}

export function keepTemporary(path: string): void {
  tracked.delete(path);
}

export function removeTemporary(path: string): void {
  tracked.delete(path);
  try {
    rmSync(nativePath(path), { recursive: true, force: true });
  } catch {
    // This runs while another failure is on its way up, and that one is the one to report.
  }
}

export function removeAllTemporaries(): void {
  for (const path of tracked) removeTemporary(path);
}
