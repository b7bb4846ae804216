export { type FileReference, refuseInputAsOutput } from './identity.js';
export { type Input, openFile, openInput, readText } from './input.js';
export { LINE_LIMIT, TEXT_FILE_LIMIT } from './limits.js';
export { loadOptional, workerPath } from './load.js';
export { asBuffer, decodeName, encodeName, escapeControls, nativePath } from './names.js';
export {
  fileSink,
  followLinks,
  inheritAccess,
  namesDescriptor,
  type OutputOptions,
  renameExclusive,
  writeFileSafely,
} from './output.js';
export { serveTasks, WorkerPool, WorkerThread } from './pool/index.js';
export { abortable, breathe, callerSink, collect, peek, pump, streamSink } from './streams.js';
export {
  folderPrefix,
  keepTemporary,
  removeAllTemporaries,
  removeTemporary,
  temporaryPathBeside,
  trackTemporary,
} from './temporary.js';
export { decodeText, readLineBatches, readTextChunks, splitLines } from './text.js';
export type { ByteSink, ByteSource, Progress, TaskOptions } from './types.js';
