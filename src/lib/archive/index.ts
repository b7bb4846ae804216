export { RefusedEntryError } from './errors.js';
export { listArchive } from './list.js';
export { type ArchiveSink, pack, type PackOptions } from './pack/pack.js';
export type {
  ArchiveEntry,
  ArchiveEntryType,
  ArchiveSource,
  ArchiveTaskOptions,
  ArchiveTotals,
} from './types.js';
export { unpack, type UnpackOptions } from './unpack/unpack.js';
