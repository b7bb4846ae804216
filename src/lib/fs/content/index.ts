export {
  type ByteEncoding,
  decodeBytes,
  type DecodeOptions,
  encodeBytes,
  type EncodeOptions,
} from './encode.js';
export { replaceInFile, type ReplaceOptions } from './replace.js';
export { resolvePath, type ResolvePathOptions } from './resolve.js';
export type { Replacement } from './rewriter.js';
export { makeTemp, type MakeTempOptions } from './temporary.js';
