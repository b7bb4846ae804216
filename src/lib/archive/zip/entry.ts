import { isUtf8 } from 'node:buffer';
import { type Entry, getFileNameLowLevel } from 'yauzl';
import { decodeName } from '../../io/index.js';
import type { ArchiveEntry } from '../types.js';

/** Unix and macOS, as the high byte of "version made by" numbers them. */
const POSIX_HOSTS = [3, 19];
const UNICODE_PATH_FIELD = 0x7075;
const TYPE_BITS = 0o170000;
const METHOD_NAMES: Readonly<Record<number, string>> = {
  9: 'Deflate64',
  12: 'bzip2',
  14: 'LZMA',
  93: 'zstd',
  95: 'xz',
};

/** Many writers store UTF-8 without setting its flag, so a name is in code page 437 only if it cannot be that. */
function readName(entry: Entry, posix: boolean): string {
  const { generalPurposeBitFlag, fileNameRaw, extraFields } = entry;
  const asBytes = (posix || isUtf8(fileNameRaw)) && !extraFields.some(({ id }) => id === UNICODE_PATH_FIELD);
  const name = asBytes
    ? decodeName(fileNameRaw)
    : getFileNameLowLevel(generalPurposeBitFlag, fileNameRaw, extraFields, true);
  // Windows PowerShell writes backslashes.
  return posix ? name : name.replaceAll('\\', '/');
}

/** All but a symlink's target, which is the entry's content. */
export function describeEntry(entry: Entry): ArchiveEntry {
  const posix = POSIX_HOSTS.includes(entry.versionMadeBy >> 8);
  const path = readName(entry, posix);
  const mode = posix ? entry.externalFileAttributes >>> 16 : 0;
  const directory = path.endsWith('/') || (mode & TYPE_BITS) === 0o040000;
  const type = directory ? 'directory' : (mode & TYPE_BITS) === 0o120000 ? 'symlink' : 'file';
  const modified = entry.getLastModDate();
  return {
    path,
    type,
    size: type === 'file' ? entry.uncompressedSize : 0,
    mode: mode & 0o7777 || (directory ? 0o755 : 0o644),
    modified: Number.isNaN(modified.getTime()) ? new Date(0) : modified,
  };
}

export function findObstacle(entry: Entry): string | undefined {
  if (entry.canDecodeFileData()) return undefined;
  if (entry.isEncrypted()) return 'it is encrypted';
  const method = METHOD_NAMES[entry.compressionMethod] ?? `method ${entry.compressionMethod}`;
  return `it is compressed with ${method}, which cannot be unpacked`;
}
