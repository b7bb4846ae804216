import {
  closeSync,
  fstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from 'node:fs';
import { isAbsolute, join } from 'node:path';

/*
 * An entry is a chunk's source and then V8's code for it, twice. V8 checks only the source's length and runs
 * damaged code unchecked; comparing bytes settles both questions faster than loading a hash function would.
 * Every failure here means "no cache".
 */

const KEEP_MS = 30 * 24 * 60 * 60 * 1000;

function cacheFolder(): string | undefined {
  const { XDG_CACHE_HOME, LOCALAPPDATA, HOME } = process.env;
  const usual =
    process.platform === 'win32'
      ? LOCALAPPDATA
      : HOME && join(HOME, process.platform === 'darwin' ? 'Library/Caches' : '.cache');
  const base = XDG_CACHE_HOME || usual;
  return base && isAbsolute(base) ? join(base, 'sundry', 'code') : undefined;
}

/** Whoever can write an entry can run code as its reader. */
function isPrivate({ uid, mode }: Stats): boolean {
  return !process.getuid || (uid === process.getuid() && (mode & 0o077) === 0);
}

function entryName(chunk: string, source: Buffer): string {
  return `${chunk.replaceAll('/', '-')}-${source.length}-${process.version}-${process.arch}`;
}

export function readCodeCache(chunk: string, source: Buffer): Buffer | undefined {
  const folder = cacheFolder();
  if (!folder) return undefined;
  let fd: number | undefined;
  try {
    fd = openSync(join(folder, entryName(chunk, source)), 'r');
    const stats = fstatSync(fd);
    if (!isPrivate(stats)) return undefined;
    const entry = Buffer.allocUnsafe(stats.size);
    if (readSync(fd, entry) !== stats.size || !source.equals(entry.subarray(0, source.length)))
      return undefined;
    const middle = (source.length + stats.size) / 2;
    const code = entry.subarray(source.length, middle);
    return code.length > 0 && code.equals(entry.subarray(middle)) ? code : undefined;
  } catch {
    return undefined;
  } finally {
    if (fd !== undefined) closeSync(fd);
  }
}

export function writeCodeCache(chunk: string, source: Buffer, compile: () => Buffer): void {
  const folder = cacheFolder();
  if (!folder) return;
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    if (!isPrivate(statSync(folder))) return;
    const path = join(folder, entryName(chunk, source));
    const temporary = `${path}.${process.pid}`;
    try {
      const code = compile();
      writeFileSync(temporary, Buffer.concat([source, code, code]), { mode: 0o600, flag: 'wx' });
      renameSync(temporary, path);
    } finally {
      rmSync(temporary, { force: true });
    }
    for (const name of readdirSync(folder)) {
      if (Date.now() - statSync(join(folder, name)).mtimeMs > KEEP_MS) rmSync(join(folder, name));
    }
  } catch {
    // The next run compiles from source.
  }
}
