import { closeSync, constants, fstatSync, openSync, readSync } from 'node:fs';
import type { WriteStream } from 'node:tty';
import { isWindows } from '../../io/index.js';
import { OpenFile, type ReadRequest, wrongDirection } from './open-file.js';
import { StreamReader } from './stream-reader.js';
import { PIPE_ROOM, StreamWriter, writeNow } from './stream-writer.js';

export interface SystemFileOptions {
  /** Whether someone else closes the descriptor. */
  borrowed?: boolean;
  /** Which end of a pipe it is, where that is known. */
  direction?: 'read' | 'write' | 'both' | undefined;
  /** A second, non-blocking opening of the same pipe. */
  twin?: number | undefined;
  /** Whether it is a regular file that has just been opened for reading, and so stands at its start. */
  atStart?: boolean;
}

type Kind = 'file' | 'pipe' | 'socket' | 'terminal';

const LOOK_AHEAD = 512;

export function isTerminal(fd: number): boolean {
  return process.getBuiltinModule('node:tty').isatty(fd);
}

function kindOf(fd: number): Kind {
  const stats = fstatSync(fd);
  if (stats.isFile() || stats.isDirectory()) return 'file';
  if (stats.isCharacterDevice()) return isTerminal(fd) ? 'terminal' : 'file';
  return stats.isSocket() ? 'socket' : stats.isBlockDevice() ? 'file' : 'pipe';
}

/** A descriptor of the system. */
export class SystemFile extends OpenFile {
  readonly #fd: number;
  readonly #options: SystemFileOptions;
  #knownKind: Kind | undefined;
  /** Node cannot ask for a file's offset, so it is known only while nobody else has had the descriptor. */
  #offset: number | undefined;
  #written = 0;
  #reader: StreamReader | undefined;
  #writer: StreamWriter | undefined;
  #console: WriteStream | undefined;

  constructor(fd: number, options: SystemFileOptions = {}) {
    super();
    this.#fd = fd;
    this.#options = options;
    if (options.atStart) this.#offset = 0;
    if (options.direction && !options.borrowed) this.#knownKind = 'pipe';
  }

  get #kind(): Kind {
    return (this.#knownKind ??= kindOf(this.#fd));
  }

  read(into: Buffer, request: ReadRequest): number | Promise<number> {
    if (this.#kind !== 'file') return (this.#reader ??= this.#openReader()).read(into, request);
    const { until } = request;
    let size = until === undefined ? into.length : 1;
    if (until !== undefined && this.#offset !== undefined) {
      const seen = readSync(this.#fd, into, 0, Math.min(into.length, LOOK_AHEAD), this.#offset);
      size = into.subarray(0, seen).indexOf(until) + 1 || seen;
    }
    const count = readSync(this.#fd, into, 0, size, null);
    if (this.#offset !== undefined) this.#offset += count;
    return count;
  }

  unread(bytes: Uint8Array): void {
    this.#reader?.unread(bytes);
  }

  write(bytes: Uint8Array): void | Promise<void> {
    if (isWindows() && this.#kind === 'terminal') return this.#writeToConsole(bytes);
    // The first lines spare a short script the look at what its stdout is.
    const isFirst = this.#options.borrowed && (this.#written += bytes.length) <= PIPE_ROOM;
    const mayBlock = isFirst || (isWindows() && this.#options.borrowed) || this.direct() !== undefined;
    const rest = mayBlock && !this.#writer ? writeNow(this.#fd, bytes) : bytes;
    if (rest) return (this.#writer ??= this.#openWriter()).write(rest);
  }

  lend(): number {
    this.#offset = undefined;
    this.#reader?.beforeLending();
    return this.#fd;
  }

  override direct(): number | undefined {
    return this.#kind === 'file' || this.#kind === 'terminal' ? this.lend() : undefined;
  }

  protected close(): void {
    const { borrowed, twin } = this.#options;
    this.#reader?.close();
    this.#writer?.close();
    if (twin !== undefined && !this.#reader && !this.#writer) closeSync(twin);
    if (!borrowed) closeSync(this.#fd);
  }

  /** Being non-blocking is shared with every program that has the descriptor, but not with a second opening. */
  #reopen(direction: 'read' | 'write'): number | undefined {
    const { twin, direction: known } = this.#options;
    if (this.#kind === 'pipe' && known === (direction === 'read' ? 'write' : 'read')) wrongDirection();
    if (twin !== undefined) return twin;
    const isPossible = this.#kind === 'terminal' ? direction === 'read' : this.#kind === 'pipe' && known;
    if (!isPossible || process.platform !== 'linux') return undefined;
    const access = direction === 'read' ? constants.O_RDONLY : constants.O_WRONLY;
    try {
      return openSync(`/proc/self/fd/${this.#fd}`, access | constants.O_NONBLOCK | constants.O_NOCTTY);
    } catch {
      return undefined;
    }
  }

  #openReader(): StreamReader {
    const own = this.#reopen('read');
    if (own !== undefined) return new StreamReader(own, this.#kind === 'terminal' ? 'terminal' : 'private');
    const isWatchable = this.#fd === 0 && this.#kind !== 'terminal' && !isWindows();
    return new StreamReader(this.#fd, isWatchable ? 'stdin' : 'blocking');
  }

  #openWriter(): StreamWriter {
    const own = this.#reopen('write');
    return new StreamWriter(own ?? this.#fd, own !== undefined);
  }

  /** Only Node's stream turns UTF-8 into what the Windows console takes. */
  #writeToConsole(bytes: Uint8Array): Promise<void> {
    const stream = (this.#console ??= new (process.getBuiltinModule('node:tty').WriteStream)(this.#fd));
    return new Promise((resolve, reject) =>
      stream.write(bytes, (error) => (error ? reject(error) : resolve())),
    );
  }
}
