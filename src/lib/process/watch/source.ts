/* Hints of changes, from chokidar. */
import { realpathSync, type Stats, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import type { FSWatcher } from 'chokidar';
import { findRoots, isWithin, type Selection } from './selection.js';

export interface SourceListener {
  /** A selected file that was there at the start. */
  onFound(path: string, stats: Stats): void;
  /** A selected file may have changed. `isWritten` says that the system has reported a write. */
  onFile(path: string, isWritten: boolean): void;
  /** A folder has come or gone. `isNew` says that none has had its path before. */
  onFolder(path: string, isNew: boolean): void;
  onError(error: unknown): void;
}

export interface Source {
  watcher: FSWatcher;
  /** All that it has come to know, also those that have gone since. */
  folders: ReadonlySet<string>;
  roots: readonly string[];
  ready: Promise<void>;
}

/** Where the watch on a folder also reports writes to its files. */
const REPORTS_FILES: readonly NodeJS.Platform[] = ['linux', 'darwin', 'win32'];

export function peek(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/** Whether a link leads back to a folder on the way to it. chokidar would go round until the system refuses. */
function isLoop(link: string): boolean {
  try {
    const target = realpathSync.native(link);
    for (let folder = dirname(link); folder !== dirname(folder); folder = dirname(folder))
      if (isWithin(realpathSync.native(folder), target)) return true;
  } catch {
    // It leads nowhere, for now.
  }
  return false;
}

/**
 * Starts chokidar. It would watch each file by itself, at about 10 KB and one of the system's watches apiece, so
 * it is given only the folders, whose raw events name the files. A link or a file that was named keeps its own
 * watch, since it may be written by another path, as one that is mounted into a container is.
 */
export async function startSource(
  selection: Selection,
  cwd: string,
  poll: number | undefined,
  listener: SourceListener,
): Promise<Source> {
  const { FSWatcher } = await import('chokidar');
  const roots = findRoots(selection, cwd, (path) => peek(path)?.isDirectory() === true);
  const folders = new Set(roots);
  const watchedAlone = new Set(selection.bases);
  let isReady = false;

  const isWanted = (path: string, stats: Stats | undefined): boolean => {
    if (!stats) return selection.enters(path) || selection.takes(path);
    if (stats.isDirectory()) return selection.enters(path);
    if (stats.isSymbolicLink()) {
      watchedAlone.add(path);
      const isNamed = selection.bases.some((base) => isWithin(base, path));
      return isWanted(path, undefined) && (isNamed || !isLoop(path));
    }
    if (!stats.isFile() || !selection.takes(path)) return false;
    if (!isReady) listener.onFound(path, stats);
    return watchedAlone.has(path) || source.options.usePolling || !REPORTS_FILES.includes(process.platform);
  };
  const source: FSWatcher = new FSWatcher({
    ignored: (path, stats) => !roots.includes(resolve(path)) && !isWanted(resolve(path), stats),
    ignorePermissionErrors: true,
    atomic: false,
    ...(poll !== undefined && { usePolling: true, interval: poll, binaryInterval: poll }),
  });
  source.on('error', (error) => listener.onError(error));
  source.on('all', (event, path) => {
    const isNew = !folders.has(path);
    if (event === 'addDir') folders.add(path);
    if (!isReady && event.startsWith('add')) return;
    if (event.endsWith('Dir')) listener.onFolder(path, isNew);
    else listener.onFile(path, event === 'change');
  });
  source.on('raw', (event, name, details) => {
    const { watchedPath } = details as { watchedPath?: string };
    if (watchedPath === undefined) return;
    const watched = resolve(watchedPath);
    // The system has had more events than it could hold.
    if (!name) return listener.onFolder(watched, false);
    const path = folders.has(watched) ? join(watched, name) : watched;
    const isAboutRoot = roots.includes(watched) && name === basename(watched);
    if (event === 'rename' && isAboutRoot) listener.onFolder(watched, false);
    if (event === 'rename' && folders.has(path)) listener.onFolder(path, false);
    else if (selection.takes(path)) listener.onFile(path, event === 'change');
  });
  const ready = new Promise<void>((done) =>
    source.once('ready', () => {
      isReady = true;
      done();
    }),
  );
  return { watcher: source.add(roots), folders, roots, ready };
}
