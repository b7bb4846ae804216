export { type FileReference, refuseInputAsOutput } from './identity.js';
export { type Input, openFile, openInput, readText } from './input.js';
export { findSystemCall, makeThroughLibc, type SystemCall } from './libc.js';
export { LINE_LIMIT, TEXT_FILE_LIMIT } from './limits.js';
export { loadOptional, ownRequire, workerPath } from './load.js';
export { asBuffer, decodeName, encodeName, escapeControls, nativePath } from './names.js';
export { fileSink, followLinks, type OutputOptions, writeFileSafely } from './output.js';
export { serveTasks, WorkerPool, WorkerThread } from './pool/index.js';
export {
  devicePath,
  folderPrefix,
  isNullDevice,
  isWindows,
  namesDescriptor,
  plainPath,
  refuseReservedName,
  unquote,
  withSlashes,
} from './paths.js';
export {
  type AccessRules,
  carryAccess,
  findReplaced,
  hasAcl,
  type Model,
  type OpenFile,
  takeOverAccess,
  tryToSet,
} from './place/access.js';
export { Draft, type DraftOptions } from './place/draft.js';
export { retryInUse } from './place/in-use.js';
export { explainFailure } from './place/obstacles.js';
export { type PlaceOptions, putInPlace } from './place/rename.js';
export { makeSymlink } from './place/symlink.js';
export { abortable, breathe, callerSink, collect, peek, pump, streamSink } from './streams.js';
export {
  keepTemporary,
  removeAllTemporaries,
  removeTemporary,
  temporaryPathBeside,
  trackTemporary,
} from './temporary.js';
export { decodeText, readLineBatches, readTextChunks, splitLines, textEncodingOf } from './text.js';
export type { ByteSink, ByteSource, Progress, TaskOptions } from './types.js';
