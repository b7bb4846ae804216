import { type BigIntStats, mkdirSync, renameSync, statSync } from 'node:fs';
import { errorCodeOf } from '../../errors/internal.js';
import { asPrefix, findStatus, identityOf, parentOf } from '../../fs/internal.js';
import {
  keepTemporary,
  nativePath,
  removeTemporary,
  temporaryPathBeside,
  trackTemporary,
} from '../../io/index.js';

const SET_GROUP_ID = 0o2000n;

/** What a folder decides for new files: their disk, and their group where it hands that down. */
function circumstancesOf({ dev, gid, mode }: BigIntStats): string {
  return `${dev} ${process.platform !== 'linux' || mode & SET_GROUP_ID ? gid : ''}`;
}

/** Two mounts of one disk have one device number, but Linux refuses a rename between them before it looks for the file. */
function isOnSameMount(area: string, folder: string): boolean {
  try {
    if (process.platform === 'linux')
      renameSync(nativePath(`${area}/none`), nativePath(temporaryPathBeside(asPrefix(folder))));
    return true;
  } catch (error) {
    return errorCodeOf(error) !== 'EXDEV';
  }
}

/**
 * The hidden folders in which entries wait. Mostly there is one, in the destination or the nearest folder above
 * it. A mount point or a set-group-id folder gets another, so that what is made there needs only a rename.
 */
export class Areas {
  readonly #directory: string;
  readonly #areas: { path: string; circumstances: string }[] = [];
  /** By the identity of a folder, which may have several spellings where case is ignored. */
  readonly #twins = new Map<string, string>();
  #triedFirst = false;
  #count = 0;

  constructor(directory: string) {
    this.#directory = directory;
  }

  /** Makes the folder in which the new children of `folder` wait. Only the destination itself may be missing. */
  twinOf(folder: string, status: BigIntStats | undefined): string {
    if (!this.#triedFirst) this.#openFirst(status !== undefined);
    const identity = status?.ino ? identityOf(status) : folder;
    let twin = this.#twins.get(identity);
    if (twin === undefined) {
      const fitting = this.#areas.find(
        ({ path, circumstances }) =>
          !status || (circumstances === circumstancesOf(status) && isOnSameMount(path, folder)),
      );
      twin = `${fitting?.path ?? this.#open(folder)}/${this.#count++}`;
      mkdirSync(nativePath(twin));
      this.#twins.set(identity, twin);
    }
    return twin;
  }

  /** A name that is free, on the disk of a twin and outside all twins. */
  spareBeside(twin: string): string {
    return `${parentOf(twin)}/${this.#count++}`;
  }

  /** Leaves them for the user, and returns their paths. */
  keep(): string[] {
    return this.#areas.splice(0).map(({ path }) => (keepTemporary(path), path));
  }

  discard(): void {
    for (const { path } of this.#areas) removeTemporary(path);
  }

  #openFirst(exists: boolean): void {
    this.#triedFirst = true;
    let nearest = this.#directory;
    while (!findStatus(nearest) && parentOf(nearest) !== nearest) nearest = parentOf(nearest);
    try {
      this.#open(nearest);
    } catch (error) {
      // The entries may all lie in folders further down that the user can write to.
      if (!exists) throw error;
    }
  }

  #open(folder: string): string {
    const path = temporaryPathBeside(asPrefix(folder));
    const circumstances = circumstancesOf(statSync(nativePath(folder), { bigint: true }));
    mkdirSync(nativePath(path), 0o700);
    trackTemporary(path);
    this.#areas.push({ path, circumstances });
    return path;
  }
}
