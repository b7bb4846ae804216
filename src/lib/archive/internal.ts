export { CutGuard } from './codecs/cut-guard.js';
export { splitEnding } from './codecs/signatures.js';
export { archiveFileChunks } from './contents.js';
export { TrailingBytesError } from './errors.js';
export { PACK_FORMATS } from './pack/format.js';
export { chooseCompression, ENDINGS } from './single/compress.js';
export { COMPRESSIONS, decompressStream } from './single/decompress.js';
