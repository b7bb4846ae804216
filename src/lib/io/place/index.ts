export { type AccessRules, carryAccess, hasAcl, type Model, type OpenFile, tryToSet } from './access.js';
export { Draft, type DraftOptions } from './draft.js';
export { retryInUse } from './in-use.js';
export { explainFailure } from './obstacles.js';
export { type PlaceOptions, putInPlace } from './rename.js';
export { makeSymlink } from './symlink.js';
