export { decodeName, encodeName, nativePath } from '../io/index.js';
export { chmod, chown, copyMode, remove, rename } from './change/basic.js';
export type { Change, ChangeOptions } from './change/job.js';
export { symlink } from './change/link.js';
export { mkdir, type MkdirOptions } from './change/mkdir.js';
export { moveDir, type MoveOptions, movePath } from './change/move.js';
export type { OmitOptions } from './change/omit.js';
export { type RemoveOptions, removePath, rmTree } from './change/remove.js';
export type { CopyPathOptions } from './copy/copier.js';
export { copy, type CopyOptions, copyPath, copyTree, type CopyTreeOptions } from './copy/copy.js';
export {
  find,
  type FindCriteria,
  type FindOptions,
  removeFound,
  type RemoveFoundOptions,
} from './find/find.js';
export { globMatcher, type MatchOptions } from './glob/match.js';
export { glob, type GlobOptions } from './glob/search.js';
export { isMount } from './inspect/mounts.js';
export {
  exists,
  getFileSize,
  getGid,
  getMode,
  getUid,
  isDir,
  isFile,
  isSymlink,
  sameFile,
} from './inspect/queries.js';
export { type FileType, readLink, realPath } from './inspect/status.js';
export {
  findFiles,
  type FindFilesOptions,
  listDir,
  type ListDirOptions,
  walkDirs,
  type WalkDirsOptions,
} from './list/iterators.js';
export { walk, type WalkEntry, type WalkOptions } from './list/walk.js';
export {
  S_IRGRP,
  S_IROTH,
  S_IRUSR,
  S_IRWXG,
  S_IRWXO,
  S_IRWXU,
  S_ISGID,
  S_ISUID,
  S_ISVTX,
  S_IWGRP,
  S_IWOTH,
  S_IWUSR,
  S_IXGRP,
  S_IXOTH,
  S_IXUSR,
} from './modes/constants.js';
export { type ModeChange, parseMode } from './modes/parse.js';
export { chdir, cwd, umask } from './process.js';
export * from './content/index.js';
