import { closeSync, constants, linkSync, openSync } from 'node:fs';
import { attempt, errorCodeOf } from '../../errors/internal.js';
import { isWindows, nativePath, putInPlace, retryInUse } from '../../io/index.js';

/** libuv's `UV_FS_O_EXLOCK`, which on Windows fails if any other program has the file open. */
const NO_SHARING = 0x10000000;

/** Renames that can be taken back. */
export class Journal {
  readonly #undos: (() => void)[] = [];

  move(from: string, to: string, exclusive = false): void {
    putInPlace(from, to, { exclusive });
    this.#undos.push(() => putInPlace(to, from));
  }

  /**
   * Replaces a file or link, which is kept as `spare` meanwhile.
   *
   * @param isFile Whether the old one is a regular file, which a second name can keep without its first being gone
   *   for a moment.
   */
  replace(from: string, to: string, spare: string, isFile: boolean): void {
    const restore = (): void => putInPlace(spare, to);
    if (isFile && !isWindows() && tryLink(to, spare)) {
      putInPlace(from, to);
      this.#undos.push(restore);
      return;
    }
    // An open file may let itself be renamed, but could then not be removed.
    if (isFile && isWindows())
      attempt('cannot write', to, () =>
        retryInUse(`cannot write '${to}'`, to, () =>
          closeSync(openSync(to, constants.O_RDONLY | NO_SHARING)),
        ),
      );
    putInPlace(to, spare, { name: to });
    this.#undos.push(restore);
    putInPlace(from, to);
  }

  onUndo(undo: () => void): void {
    this.#undos.push(undo);
  }

  /** Returns whether all could be taken back. */
  undo(): boolean {
    let whole = true;
    for (const undo of this.#undos.splice(0).reverse()) {
      try {
        undo();
      } catch {
        whole = false;
      }
    }
    return whole;
  }
}

function tryLink(path: string, spare: string): boolean {
  try {
    linkSync(nativePath(path), nativePath(spare));
    return true;
  } catch (error) {
    // A file that is a mount point cannot be replaced either, and that failure has the better message.
    return errorCodeOf(error) === 'EXDEV';
  }
}
