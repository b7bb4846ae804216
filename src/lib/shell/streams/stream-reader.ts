import { closeSync, read, readSync } from 'node:fs';
import type { Socket, SocketConstructorOpts } from 'node:net';
import { errorCodeOf } from '../../errors/internal.js';
import { abortable, delay } from '../../io/index.js';
import { copyOut, type ReadRequest } from './open-file.js';

const POLL_MS = 15;

/**
 * How a descriptor can be read without blocking:
 * - `private`: it is non-blocking and ours alone.
 * - `terminal`: the same, but the event loop cannot watch it.
 * - `stdin`: it is shared, and Node's socket makes it non-blocking until a program is given it.
 * - `blocking`: it cannot, so a thread of the pool does the waiting.
 */
export type ReadMethod = 'private' | 'terminal' | 'stdin' | 'blocking';

/** Reads a pipe, socket or terminal, and never takes a byte more than was asked for. */
export class StreamReader {
  readonly #fd: number;
  readonly #method: ReadMethod;
  #socket: Socket | undefined;
  #arrived: Uint8Array = Buffer.alloc(0);
  #arrival: Promise<void> | undefined;
  #wake: (() => void) | undefined;
  #waiting = 0;
  #ended = false;

  constructor(fd: number, method: ReadMethod) {
    this.#fd = fd;
    this.#method = method;
  }

  read(into: Buffer, request: ReadRequest): number | Promise<number> {
    return this.#readNow(into, request.until) ?? this.#readLater(into, request);
  }

  unread(bytes: Uint8Array): void {
    this.#arrived = Buffer.concat([bytes, this.#arrived]);
  }

  /** Starting a program makes the shared stdin block again. Node leaves descriptor 0 open. */
  beforeLending(): void {
    if (this.#method !== 'stdin' || this.#waiting > 0) return;
    this.#socket?.removeAllListeners('close').destroy();
    this.#socket = this.#arrival = undefined;
  }

  close(): void {
    if (this.#socket) this.#socket.destroy();
    else if (this.#method === 'private' || this.#method === 'terminal') closeSync(this.#fd);
  }

  #readNow(into: Buffer, until: number | undefined): number | undefined {
    let count = copyOut(this.#arrived, into, until);
    if (count > 0) this.#arrived = this.#arrived.subarray(count);
    if (this.#ended || this.#socket?.destroyed) return count;
    if (this.#method === 'blocking') return count || undefined;
    if (this.#method === 'stdin') this.#socket ??= this.#watch();
    try {
      if (until === undefined) return count + readSync(this.#fd, into, count, into.length - count, null);
      while (count < into.length && into[count - 1] !== until && readSync(this.#fd, into, count, 1, null))
        count++;
      return count;
    } catch (error) {
      if (errorCodeOf(error) !== 'EAGAIN') throw error;
      return count || undefined;
    }
  }

  async #readLater(into: Buffer, { signal, until }: ReadRequest): Promise<number> {
    this.#waiting++;
    try {
      for (;;) {
        this.#arrival ??= this.#awaitBytes(until === undefined ? into.length : 1).finally(
          () => (this.#arrival = undefined),
        );
        this.#socket?.resume();
        await abortable(this.#arrival, signal);
        const count = this.#readNow(into, until);
        if (count !== undefined) return count;
      }
    } finally {
      if (--this.#waiting === 0) this.#socket?.pause();
    }
  }

  async #awaitBytes(size: number): Promise<void> {
    if (this.#method === 'terminal') return delay(POLL_MS);
    if (this.#method === 'blocking') return this.#readInPool(Buffer.allocUnsafe(size));
    this.#socket ??= this.#watch();
    return new Promise((resolve) => (this.#wake = resolve));
  }

  #readInPool(buffer: Buffer): Promise<void> {
    return new Promise((resolve, reject) => {
      read(this.#fd, buffer, 0, buffer.length, null, (error, count) => {
        if (error?.code === 'EAGAIN') return resolve(delay(POLL_MS));
        if (error && error.code !== 'EOF') return reject(error);
        if (error || count === 0) this.#ended = true;
        else this.#arrived = buffer.subarray(0, count);
        resolve();
      });
    });
  }

  /** Node cannot be asked whether a descriptor is readable, so its socket reads the first byte. */
  #watch(): Socket {
    const buffer = Buffer.alloc(1);
    const callback = (): boolean => {
      this.#arrived = buffer;
      this.#wake?.();
      return false;
    };
    const options = { fd: this.#fd, writable: false, onread: { buffer, callback } } as SocketConstructorOpts;
    const socket = new (process.getBuiltinModule('node:net').Socket)(options);
    return socket
      .on('error', () => {})
      .on('close', () => this.#wake?.())
      .pause();
  }
}
