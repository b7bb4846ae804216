import {
  closeSync,
  constants,
  copyFileSync,
  ftruncateSync,
  linkSync,
  mkdirSync,
  openSync,
  type PathLike,
  statSync,
  symlinkSync,
  unlinkSync,
  writeSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { errorToString, toSundryError, UnsupportedError } from '../../errors/index.js';
import { attempt, errorCodeOf } from '../../errors/internal.js';
import { asPrefix, findStatus, makeFifo, parentOf } from '../../fs/internal.js';
import { nativePath, removeTemporary, temporaryPathBeside, trackTemporary } from '../../io/index.js';
import { RefusedEntryError } from '../errors.js';
import type { Member } from '../read/member.js';
import type { ArchiveEntry } from '../types.js';
import { Attributes } from './attributes.js';

const ACTION = 'cannot write';

/** Failures that come of one entry's name or type, and say nothing about the next. */
const ENTRY_FAULTS = ['EEXIST', 'EILSEQ', 'EINVAL', 'ENAMETOOLONG', 'ENOTSUP', 'EPERM'];

/** Makes the folder as near to the destination as it can be, so that a rename gets from one to the other. */
function makePrivateFolder(directory: string): string {
  const makeIn = (parent: string): string => {
    const path = temporaryPathBeside(asPrefix(parent));
    mkdirSync(nativePath(path), 0o700);
    trackTemporary(path);
    return path;
  };
  let nearest = directory;
  while (!findStatus(nearest) && parentOf(nearest) !== nearest) nearest = parentOf(nearest);
  try {
    return makeIn(nearest);
  } catch (error) {
    // The entries may all lie in folders further down that the user can write to.
    if (nearest === directory && ['EACCES', 'EROFS'].includes(errorCodeOf(error) ?? ''))
      return makeIn(tmpdir());
    throw error;
  }
}

/**
 * The hidden folder that an archive is unpacked into before anything takes its final name. Everything in it is
 * created exclusively, below folders that were made here, so no write can pass through a link: not even where
 * the file system takes `A` and `a` for one name.
 */
export class Stage {
  /** The tree that stands for the destination. */
  readonly root: string;
  readonly attributes: Attributes;
  readonly #folder: string;
  readonly #prefix: string;

  constructor(directory: string, preserve: boolean) {
    this.#prefix = asPrefix(directory);
    this.#folder = attempt(ACTION, directory, () => makePrivateFolder(directory));
    this.root = `${this.#folder}/t`;
    try {
      mkdirSync(nativePath(this.root));
      this.attributes = new Attributes(preserve, statSync(nativePath(this.root)).mode & 0o777);
    } catch (error) {
      this.discard();
      throw toSundryError(error, ACTION, directory);
    }
  }

  discard(): void {
    removeTemporary(this.#folder);
  }

  makeFolder(path: string, entry: ArchiveEntry): void {
    this.#create(path, entry, (staged) => mkdirSync(staged));
  }

  describeFolder(path: string, entry: ArchiveEntry): void {
    this.#change(path, (staged) => this.attributes.openFolder(staged, entry));
  }

  remove(path: string): void {
    this.#change(path, unlinkSync);
  }

  makeSymlink(path: string, entry: ArchiveEntry): void {
    this.#create(path, entry, (staged) => symlinkSync(nativePath(entry.target!), staged));
    this.#change(path, (staged) => this.attributes.applyToLink(staged, entry));
  }

  makeFifo(path: string, entry: ArchiveEntry): void {
    try {
      this.#create(path, entry, () =>
        makeFifo(`${this.root}/${path}`, entry.mode & 0o777, this.#prefix + path),
      );
    } catch (cause) {
      throw cause instanceof UnsupportedError
        ? new RefusedEntryError(entry.path, cause.message, { cause })
        : cause;
    }
    this.#change(path, (staged) => this.attributes.applyToFifo(staged, entry));
  }

  makeHardLink(path: string, entry: ArchiveEntry, original: string): void {
    this.#create(path, entry, (staged) => {
      try {
        linkSync(this.#locate(original), staged);
      } catch (error) {
        if (errorCodeOf(error) !== 'EPERM' && errorCodeOf(error) !== 'ENOTSUP') throw error;
        // FAT and some network file systems have no hard links.
        copyFileSync(this.#locate(original), staged, constants.COPYFILE_EXCL);
      }
    });
  }

  async writeFile(path: string, member: Member): Promise<void> {
    const { entry } = member;
    const fd = this.#create(path, entry, (staged) => openSync(staged, 'wx', entry.mode & 0o777));
    try {
      try {
        let position = 0;
        for await (const piece of member.content()) {
          if (typeof piece === 'number') ftruncateSync(fd, (position += piece));
          else
            for (let done = 0, count; done < piece.length; done += count, position += count)
              count = writeSync(fd, piece, done, piece.length - done, position);
        }
        this.attributes.applyToFile(fd, entry);
      } finally {
        closeSync(fd);
      }
    } catch (error) {
      throw toSundryError(error, ACTION, this.#prefix + path);
    }
  }

  #locate(path: string): PathLike {
    return nativePath(`${this.root}/${path}`);
  }

  #change(path: string, call: (staged: PathLike) => void): void {
    attempt(ACTION, this.#prefix + path, () => call(this.#locate(path)));
  }

  #create<T>(path: string, entry: ArchiveEntry, call: (staged: PathLike) => T): T {
    try {
      return call(this.#locate(path));
    } catch (cause) {
      const code = errorCodeOf(cause) ?? '';
      if (!ENTRY_FAULTS.includes(code)) throw toSundryError(cause, ACTION, this.#prefix + path);
      const reason =
        code === 'EEXIST' ? `the file system takes '${path}' for an earlier name` : errorToString(code);
      throw new RefusedEntryError(entry.path, reason, { cause });
    }
  }
}
