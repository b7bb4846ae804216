export type { WrittenCompression } from './codecs/encode.js';
export type { Compression } from './codecs/signatures.js';
export { readArchiveFiles, type ReadArchiveFilesOptions } from './contents.js';
export { FileChangedError, MissingMemberError, RefusedEntryError } from './errors.js';
export { listArchive } from './list.js';
export type { PackFormat, PackOptions, PackOrigin } from './pack/options.js';
export { type ArchiveSink, pack } from './pack/pack.js';
export { compress, type CompressOptions } from './single/compress.js';
export type { ConvertTotals } from './single/convert.js';
export { decompress, type DecompressOptions } from './single/decompress.js';
export type {
  ArchiveEntry,
  ArchiveEntryType,
  ArchiveSource,
  ArchiveTaskOptions,
  ArchiveTotals,
  PathPattern,
  ReadArchiveOptions,
} from './types.js';
export type { UnpackOptions, UnpackOutcome } from './unpack/options.js';
export { unpack } from './unpack/unpack.js';
