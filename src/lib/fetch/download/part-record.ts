import { lstatSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { errorCodeOf } from '../../errors/internal.js';
import { nativePath } from '../../io/index.js';
import type { Version } from '../version.js';

/** What `NAME.part.json` says of the bytes in `NAME.part`. */
export interface PartRecord extends Version {
  url: string;
  /** The process that is writing them, if one is. */
  pid?: number | undefined;
}

const FORMAT = 'sundry-partial-download';
const LARGEST_RECORD = 2 ** 22;

/** The records that this process is working on. */
const active = new Set<string>();

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCodeOf(error) === 'EPERM';
  }
}

/** `'taken'` means that the name is not ours to use: it is another program's file, or a download is under way. */
export function readRecord(path: string): PartRecord | 'taken' | undefined {
  try {
    const stats = lstatSync(nativePath(path), { throwIfNoEntry: false });
    if (!stats) return undefined;
    if (!stats.isFile() || stats.size > LARGEST_RECORD) return 'taken';
    // A process was killed as it wrote the record.
    if (stats.size === 0) return { url: '' };
    const { format, url, validator, size, pid } = JSON.parse(
      readFileSync(nativePath(path), 'utf8'),
    ) as Record<string, unknown>;
    if (format !== FORMAT || typeof url !== 'string') return 'taken';
    if (typeof pid === 'number' && (pid === process.pid ? active.has(path) : isRunning(pid))) return 'taken';
    return {
      url,
      validator: typeof validator === 'string' && /^[ -~]+$/.test(validator) ? validator : undefined,
      size: typeof size === 'number' ? size : undefined,
    };
  } catch {
    return 'taken';
  }
}

/** The record is private because a URL may hold a token. */
export function writeRecord(path: string, record: PartRecord, flag: 'w' | 'wx' = 'w'): void {
  writeFileSync(nativePath(path), `${JSON.stringify({ format: FORMAT, ...record })}\n`, {
    mode: 0o600,
    flag,
  });
  if (record.pid) active.add(path);
  else active.delete(path);
}

export function removeRecord(path: string): void {
  active.delete(path);
  rmSync(nativePath(path), { force: true });
}
