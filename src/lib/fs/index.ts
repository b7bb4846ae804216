export { globMatcher, type MatchOptions } from './glob/match.js';
export { glob, type GlobOptions } from './glob/search.js';
export { type FileType, readLink, realPath } from './inspect/status.js';
export { walk, type WalkEntry, type WalkOptions } from './list/walk.js';
