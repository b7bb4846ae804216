import { closeSync, constants, openSync } from 'node:fs';
import { attempt } from '../errors/internal.js';
import { nativePath } from '../io/index.js';
import { realPath } from './inspect/status.js';
import { checkMode } from './modes/bits.js';

/** The working folder of the process. */
export function cwd(): string {
  return realPath('.');
}

/** Changes the working folder for the whole process, work that is under way included. */
export function chdir(path: string): void {
  attempt('cannot enter', path, () => {
    const native = nativePath(path);
    if (typeof native === 'string') return process.chdir(native);
    // Node takes only text here, so a name that is not UTF-8 is reached through a descriptor.
    const fd = openSync(native, constants.O_RDONLY | constants.O_DIRECTORY);
    try {
      process.chdir(`/proc/self/fd/${fd}`);
    } finally {
      closeSync(fd);
    }
  });
}

/** Sets the bits that new files and folders do not get, and returns the old ones. With no mask, only returns. */
export function umask(mask?: number): number {
  if (mask === undefined) return process.umask();
  return attempt('cannot set the umask', undefined, () => process.umask(checkMode(mask, 0o777)));
}
