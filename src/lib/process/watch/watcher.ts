import { readdirSync, type Stats } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { SystemError, toSundryError } from '../../errors/index.js';
import { errorCodeOf, throwIfAborted } from '../../errors/internal.js';
import { abortable, isWindows, pause, withSlashes } from '../../io/index.js';
import { checkMilliseconds } from '../timer.js';
import type { Selection } from './selection.js';
import { peek, type Source, startSource } from './source.js';

export interface WatchOptions {
  /** The folder that the globs and the reported paths start from. Default: the working one. */
  cwd?: string | undefined;
  /** Milliseconds without a change after which a burst of changes is over. Default: 150. */
  settle?: number | undefined;
  signal?: AbortSignal | undefined;
  onWarning?: ((message: string) => unknown) | undefined;
  /** @internal Look at the files every so many milliseconds, where the system reports no changes. */
  poll?: number | undefined;
}

const DEFAULT_SETTLE = 150;
/** A file that never rests must not hold up the report for ever. */
const LONGEST_BURST_MS = 5000;

const RAISE_WATCHES = 'sysctl fs.inotify.max_user_watches=524288';
const EXHAUSTION_HINTS: Readonly<Record<string, string>> = {
  ENOSPC: `watch fewer files, or raise the limit with '${RAISE_WATCHES}'`,
  EMFILE: "watch fewer files, or raise 'ulimit -n' and, on Linux, 'sysctl fs.inotify.max_user_instances'",
};

/** Where times are whole seconds, two versions can look the same, so a write is believed. */
const WHOLE_SECONDS = / \d+000$/;
const UNKNOWN_VERSION = '?';

const versionOf = (stats: Stats | undefined): string | undefined =>
  stats?.isFile() ? `${stats.ino} ${stats.size} ${stats.mtimeMs}` : undefined;

function holdsNoFile(folder: string): boolean {
  try {
    return readdirSync(folder, { withFileTypes: true }).every((entry) => entry.isDirectory());
  } catch {
    return true;
  }
}

/**
 * Gathers changes into bursts. chokidar's events only say where to look: what has changed is decided by
 * comparing each file with its last known version, so an editor's short-lived file is no change.
 *
 * chokidar misses what is put into a new folder before its watch is in place, and keeps watching the old folder
 * if one is removed and made again quickly. So new folders are read once more, and it is started anew where
 * that is not enough.
 */
export class FileWatcher {
  readonly #selection: Selection;
  readonly #options: WatchOptions;
  readonly #cwd: string;
  #source: Source | undefined;
  #versions = new Map<string, string | undefined>();
  readonly #suspects = new Set<string>();
  /** The folders that have come or gone, and whether each is new. */
  readonly #folders = new Map<string, boolean>();
  #triggered = false;
  #failure: Error | undefined;
  /** When the first and the last event of the current burst came. */
  #burst: { start: number; end: number } | undefined;
  #wake: (() => void) | undefined;

  private constructor(selection: Selection, options: WatchOptions) {
    this.#selection = selection;
    this.#options = options;
    this.#cwd = resolve(options.cwd ?? '.');
  }

  /** Settles once no later change can be missed. */
  static async open(selection: Selection, options: WatchOptions): Promise<FileWatcher> {
    checkMilliseconds({ settle: options.settle });
    const watcher = new FileWatcher(selection, options);
    try {
      watcher.#versions = await watcher.#scan();
      return watcher;
    } catch (error) {
      await watcher.close();
      throw error;
    }
  }

  /** The absolute paths of the files that it knows. */
  get files(): string[] {
    return [...this.#versions.keys()];
  }

  /** Waits for a burst of changes to end. Gives the files that differ, and when the burst began. */
  async next(): Promise<{ paths: string[]; start: number }> {
    for (;;) {
      if (!this.#burst)
        await abortable(new Promise<void>((wake) => (this.#wake = wake)), this.#options.signal);
      const { start } = this.#burst!;
      const paths = await this.drain();
      const triggered = this.#triggered;
      this.#triggered = false;
      if (paths.length > 0 || triggered) return { paths, start };
    }
  }

  /** The files of a burst that has begun, once it has ended. It waits for no new one. */
  async drain(): Promise<string[]> {
    const { settle = DEFAULT_SETTLE, signal } = this.#options;
    const burst = this.#burst;
    if (!burst) return [];
    const latest = burst.start + settle + LONGEST_BURST_MS;
    for (let left; (left = Math.min(burst.end + settle, latest) - performance.now()) > 0;) {
      await pause(left, signal);
      // Timers run before events are read, and on a busy machine some may be waiting.
      await new Promise(setImmediate);
      throwIfAborted(signal);
    }
    if (this.#failure) throw this.#failure;
    this.#burst = undefined;
    if (!this.#catchUpWithFolders() || this.#mayHoldRemovedFolder()) {
      const found = await this.#scan();
      for (const path of this.#versions.keys()) if (!found.has(path)) this.#suspects.add(path);
      for (const [path, version] of found) if (version !== this.#versions.get(path)) this.#suspects.add(path);
    }
    const changed = [...this.#suspects].filter((path) => this.#update(path));
    this.#suspects.clear();
    return changed.map((path) => withSlashes(relative(this.#cwd, path))).sort();
  }

  /** Makes `next` return although nothing has changed. */
  trigger(): void {
    this.#triggered = true;
    this.#noteEvent();
  }

  async close(): Promise<void> {
    const source = this.#source?.watcher;
    this.#source = undefined;
    const closed = source?.close();
    // Closing drops the listeners, and a folder that is still being read may yet fail.
    source?.on('error', () => {});
    await closed;
  }

  /** Returns whether the file differs from its last known version. */
  #update(path: string): boolean {
    const [before, now] = [this.#versions.get(path), versionOf(peek(path))];
    if (now === undefined) this.#versions.delete(path);
    else this.#versions.set(path, now);
    return now !== before;
  }

  /** Adds the files of the folders that have come or gone to the suspects. False if the source has lost track. */
  #catchUpWithFolders(): boolean {
    const folders = [...this.#folders];
    this.#folders.clear();
    const gone = new Set(folders.map(([path]) => path).filter((path) => !peek(path)));
    if (this.#source!.roots.some((root) => gone.has(root))) return false;
    if (gone.size > 0) for (const path of this.#versions.keys()) this.#suspects.add(path);
    return folders.every(([path, isNew]) => gone.has(path) || (isNew && this.#readNewFolder(path)));
  }

  /** On Windows, a removed folder can keep its name for as long as it is being watched. */
  #mayHoldRemovedFolder(): boolean {
    if (!isWindows()) return false;
    const removed = [...this.#suspects].filter((path) => this.#versions.has(path) && !peek(path));
    return [...new Set(removed.map((path) => dirname(path)))].some(holdsNoFile);
  }

  #readNewFolder(folder: string): boolean {
    try {
      return readdirSync(folder, { withFileTypes: true }).every((entry) => {
        const path = join(folder, entry.name);
        if (this.#selection.takes(path)) this.#suspects.add(path);
        return entry.isFile() || !this.#selection.enters(path) || this.#source!.folders.has(path);
      });
    } catch {
      return false;
    }
  }

  #noteEvent(suspect?: string): void {
    const now = performance.now();
    (this.#burst ??= { start: now, end: now }).end = now;
    if (suspect !== undefined) this.#suspects.add(suspect);
    this.#wake?.();
  }

  #noteError(error: unknown): void {
    const code = errorCodeOf(error) ?? '';
    const hint = EXHAUSTION_HINTS[code];
    if (hint) {
      const reason = 'the system allows no more watches';
      this.#failure ??= new SystemError('cannot watch the files', { code: code as 'ENOSPC', reason, hint });
      this.#noteEvent();
    } else if (code !== 'ELOOP') {
      this.#options.onWarning?.(toSundryError(error, 'cannot watch', (error as SystemError).path).message);
    }
  }

  /** Starts chokidar anew, and gives the version of each file that it finds. */
  async #scan(): Promise<Map<string, string | undefined>> {
    await this.close();
    const found = new Map<string, string | undefined>();
    const source = await startSource(this.#selection, this.#cwd, this.#options.poll, {
      onFound: (path, stats) => found.set(path, versionOf(stats)),
      onFile: (path, isWritten) => {
        if (isWritten && WHOLE_SECONDS.test(this.#versions.get(path) ?? ''))
          this.#versions.set(path, UNKNOWN_VERSION);
        this.#noteEvent(path);
      },
      onFolder: (path, isNew) => {
        this.#folders.set(path, isNew && !this.#folders.has(path));
        this.#noteEvent();
      },
      onError: (error) => this.#noteError(error),
    });
    this.#source = source;
    await abortable(source.ready, this.#options.signal);
    if (this.#failure) throw this.#failure;
    return found;
  }
}
