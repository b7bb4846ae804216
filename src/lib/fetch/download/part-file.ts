import {
  closeSync,
  constants,
  copyFile,
  fstatSync,
  fsync,
  ftruncateSync,
  futimesSync,
  lstatSync,
  openSync,
  renameSync,
  type Stats,
  writeSync,
} from 'node:fs';
import { promisify } from 'node:util';
import { SundryError } from '../../errors/index.js';
import {
  inheritAccess,
  keepTemporary,
  nativePath,
  removeTemporary,
  renameExclusive,
  temporaryPathBeside,
  trackTemporary,
} from '../../io/index.js';
import type { Version } from '../version.js';
import { readRecord, removeRecord, writeRecord } from './part-record.js';

/** Bytes from an earlier download. */
export interface Earlier {
  path: string;
  size: number;
  version: Version;
}

function peekAt(path: string): Stats | undefined {
  return lstatSync(nativePath(path), { throwIfNoEntry: false });
}

/** What there is to resume: `target.part`, or else the target itself. */
export function findEarlier(target: string, url: string): Earlier | undefined {
  const record = readRecord(`${target}.part.json`);
  for (const path of record === 'taken' ? [target] : [`${target}.part`, target]) {
    const stats = peekAt(path);
    if (!stats?.isFile() || stats.size === 0) continue;
    const recorded = path !== target && typeof record === 'object' && record.url === url;
    return {
      path,
      size: stats.size,
      version: recorded ? { validator: record.validator, size: record.size } : {},
    };
  }
  return undefined;
}

/**
 * The file that a download fills before it takes the target's name. It is `target.part`, with a record beside it,
 * unless the download cannot be resumed or those names are someone else's; then it is a temporary file.
 */
export class PartFile {
  readonly #target: string;
  readonly #url: string;
  readonly #old: Stats | undefined;
  #path = '';
  #record: string | undefined;
  #version: Version = {};
  #fd: number | undefined;
  #size = 0;

  constructor(target: string, url: string) {
    this.#target = target;
    this.#url = url;
    this.#old = peekAt(target);
  }

  /** @param from The bytes to start with. */
  async open(resumable: boolean, adopt: boolean, from?: Earlier): Promise<void> {
    if (resumable) this.#claim(adopt);
    if (this.#record === undefined) trackTemporary((this.#path = temporaryPathBeside(this.#target)));
    const path = nativePath(this.#path);
    if (from?.path !== this.#path) {
      if (this.#record !== undefined) removeTemporary(this.#path);
      if (from)
        await promisify(copyFile)(
          nativePath(from.path),
          path,
          constants.COPYFILE_EXCL | constants.COPYFILE_FICLONE,
        );
    }
    this.#fd = from
      ? openSync(path, constants.O_WRONLY | constants.O_NOFOLLOW)
      : openSync(path, 'wx', this.#old ? 0o600 : 0o666);
    if (this.#old) inheritAccess(this.#fd, this.#old);
  }

  /** Drops the bytes from `offset` on. The rest, and what follows, are of `version`. */
  continueAt(offset: number, version: Version): void {
    // In this order, no crash leaves old bytes under a new record.
    if (fstatSync(this.#fd!).size > offset) ftruncateSync(this.#fd!, offset);
    this.#size = offset;
    this.#version = version;
    if (this.#record !== undefined)
      writeRecord(this.#record, { url: this.#url, ...version, pid: process.pid });
  }

  write(chunk: Uint8Array): void {
    for (let at = 0; at < chunk.length;) {
      const count = writeSync(this.#fd!, chunk, at, chunk.length - at, this.#size);
      at += count;
      this.#size += count;
    }
  }

  async commit(modified: Date | undefined, exclusive: boolean): Promise<void> {
    const fd = this.#fd!;
    if (modified) futimesSync(fd, modified, modified);
    // Without this, a power cut just after the rename could leave neither the old data nor the new.
    if (this.#old) await promisify(fsync)(fd);
    if (fstatSync(fd).ino !== peekAt(this.#path)?.ino) {
      [this.#path, this.#record] = ['', undefined];
      throw new SundryError(`'${this.#target}.part' was removed or replaced during the download`);
    }
    this.#close();
    if (exclusive) renameExclusive(this.#path, this.#target);
    else renameSync(nativePath(this.#path), nativePath(this.#target));
    keepTemporary(this.#path);
    if (this.#record !== undefined) removeRecord(this.#record);
  }

  /** After a failure. Only bytes that could be resumed are worth keeping. */
  abandon(keep: boolean): void {
    try {
      this.#close();
      if (keep && this.#size > 0 && this.#record !== undefined)
        return writeRecord(this.#record, { url: this.#url, ...this.#version });
      if (this.#path) removeTemporary(this.#path);
      if (this.#record !== undefined) removeRecord(this.#record);
    } catch {
      // The failure that led here is the one to report.
    }
  }

  #claim(adopt: boolean): void {
    const [path, record] = [`${this.#target}.part`, `${this.#target}.part.json`];
    const found = readRecord(record);
    if (found === 'taken') return;
    const existing = peekAt(path);
    if (existing && !(existing.isFile() && (found || adopt))) return;
    try {
      writeRecord(record, { url: this.#url, ...found, pid: process.pid }, found ? 'w' : 'wx');
      [this.#path, this.#record] = [path, record];
    } catch {
      // Another download was quicker, or the temporary file will meet the same trouble and report it.
    }
  }

  #close(): void {
    const fd = this.#fd;
    this.#fd = undefined;
    if (fd !== undefined) closeSync(fd);
  }
}
