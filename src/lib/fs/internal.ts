export { type Excludable, excludeMatcher } from './glob/match.js';
export { parseGlob } from './glob/pattern.js';
export { searchGlob, searchPatterns } from './glob/search.js';
export { findStatus, identityOf, isSame, peekStatus, statusOf, typeOf } from './inspect/status.js';
export { type FolderItem, readFolder } from './list/folder.js';
export { Pacer } from './pace.js';
export { asPrefix, endsWithSeparator, lastName, parentOf, sortByBytes, trimSeparators } from './paths.js';
