import { decodeName, encodeName, writeBlocking } from '../../lib/io/index.js';
import type { ScriptOutput } from '../../lib/script/index.js';
import { isPipe, needsConsole, PIPE_ROOM, type Stdout, toStdoutError } from '../stdout.js';

import type { CommandHost } from './host.js';

const BATCH_SIZE = 64 * 1024;
/** For a script that is soon to wait, since a blocking write leaves it no way to clean up after a signal. */
const HELD_SIZE = 4 * 2 ** 20;
/** How many quick writes in a row go out one by one. One more is earned each millisecond. */
const BURST = 100;

/**
 * A script's stdout. `Output` cannot wait, or every routine that prints would be asynchronous, so what it
 * prints is gathered until the script next waits. A script that does not wait is slowed by blocking writes.
 */
export class ScriptStdout implements ScriptOutput {
  readonly #stdout: Stdout;
  readonly #host: CommandHost;
  #text = '';
  #chunks: Uint8Array[] = [];
  #chunksSize = 0;
  #written = 0;
  #pendingFlushes = 0;
  #burstEnd = 0;

  constructor(stdout: Stdout, host: CommandHost) {
    this.#stdout = stdout;
    this.#host = host;
    host.spill = () => this.spill();
  }

  /** Whether anything has appeared on a terminal. */
  get hasShown(): boolean {
    return this.#stdout.isTerminal && this.#written > 0;
  }

  write(data: string | Uint8Array): void {
    if (typeof data === 'string') this.#text += data;
    else this.#addChunks(encodeName(this.#text), data);
    const full = this.#text.length + this.#chunksSize >= (this.#host.isComputing ? BATCH_SIZE : HELD_SIZE);
    if (full || this.#stdout.isTerminal || (this.#host.isComputing && this.#isOccasional())) this.spill();
  }

  async flush(): Promise<void> {
    const bytes = this.#take();
    if (!bytes) return this.#stdout.flush();
    this.#pendingFlushes++;
    await this.#stdout.write(bytes).finally(() => this.#pendingFlushes--);
  }

  /** Writes what has gathered before it returns, unless that would overtake a flush or its reader is in this process. */
  spill(): void {
    const { descriptor: fd } = this.#stdout;
    const bytes = this.#pendingFlushes === 0 && fd !== undefined ? this.#take() : undefined;
    if (!bytes || fd === undefined) return;
    if (fd === 1 && needsConsole()) return void process.stdout.write(decodeName(bytes));
    try {
      if (this.#written > PIPE_ROOM && isPipe(fd)) this.#host.whileBlocked(() => writeBlocking(fd, bytes));
      else writeBlocking(fd, bytes);
    } catch (error) {
      // Endless recursion may run out of stack here, which is the script's failure and not the output's.
      if (error instanceof RangeError) throw error;
      throw toStdoutError(error);
    }
  }

  /** A line of progress should not sit in the buffer through a long computation, but a flood needs batching. */
  #isOccasional(): boolean {
    const now = Date.now();
    if (this.#burstEnd > now + BURST) return false;
    this.#burstEnd = Math.max(this.#burstEnd, now) + 1;
    return true;
  }

  #addChunks(...chunks: Uint8Array[]): void {
    this.#text = '';
    for (const chunk of chunks.filter(({ length }) => length > 0)) {
      this.#chunks.push(chunk);
      this.#chunksSize += chunk.length;
    }
  }

  #take(): Uint8Array | undefined {
    if (this.#text !== '') this.#addChunks(encodeName(this.#text));
    const bytes = this.#chunks.length > 1 ? Buffer.concat(this.#chunks) : this.#chunks[0];
    this.#written += this.#chunksSize;
    [this.#chunks, this.#chunksSize] = [[], 0];
    return bytes;
  }
}
