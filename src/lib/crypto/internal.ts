export { checkListBatches } from './checksums/check.js';
export { escapeName } from './checksums/format.js';
export type { FileIdentity } from './files/board.js';
export type { HashOutcome } from './files/hasher.js';
export { hashFileBatches } from './files/list.js';
export { hashTreeAll } from './files/tree.js';
export { algorithmsOfLength } from './hash/algorithms.js';
