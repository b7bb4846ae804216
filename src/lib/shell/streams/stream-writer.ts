import { closeSync, write, writeSync } from 'node:fs';
import type { Socket } from 'node:net';
import { createSystemError } from '../../errors/index.js';
import { errorCodeOf } from '../../errors/internal.js';
import { delay, findSystemCall } from '../../io/index.js';

/** A pipe that is writable at all takes this much without waiting. */
export const PIPE_ROOM = 4096;
const POLLOUT = 4;
const RETRY_MS = 2;

function isWritable(fd: number): boolean {
  const entry = Buffer.from(Int32Array.of(fd, POLLOUT).buffer);
  return findSystemCall('int poll(void *, unsigned long, int)')?.(entry, 1, 0) === 1;
}

/** Writes what the descriptor takes at once, and returns the rest. */
export function writeNow(fd: number, bytes: Uint8Array): Uint8Array | undefined {
  let offset = 0;
  try {
    while (offset < bytes.length) offset += writeSync(fd, bytes, offset);
    return undefined;
  } catch (error) {
    if (errorCodeOf(error) !== 'EAGAIN') throw error;
    return bytes.subarray(offset);
  }
}

/** Writes to a pipe or socket in order, and never blocks the thread, since its reader may be in this process. */
export class StreamWriter {
  readonly #fd: number;
  /** Whether the descriptor is non-blocking and ours alone. A shared one must stay as programs expect it. */
  readonly #isPrivate: boolean;
  #socket: Socket | undefined;
  #last: Promise<void> | undefined;
  #closed = false;

  constructor(fd: number, isPrivate: boolean) {
    this.#fd = fd;
    this.#isPrivate = isPrivate;
  }

  write(bytes: Uint8Array): void | Promise<void> {
    if (this.#socket?.destroyed) throw createSystemError('EPIPE', '');
    const mayTry = !this.#last && (this.#isPrivate || (bytes.length <= PIPE_ROOM && isWritable(this.#fd)));
    const rest = mayTry ? writeNow(this.#fd, bytes) : bytes;
    if (!rest) return;
    const written = (this.#last ?? Promise.resolve()).then(() => this.#writeLater(rest));
    const last: Promise<void> = written.finally(() => this.#last === last && (this.#last = undefined));
    return (this.#last = last);
  }

  close(): void {
    if (this.#socket) this.#socket.destroy();
    else if (this.#isPrivate) closeSync(this.#fd);
    this.#closed = true;
  }

  async #writeLater(bytes: Uint8Array): Promise<void> {
    if (this.#isPrivate && !this.#closed) {
      const { Socket } = process.getBuiltinModule('node:net');
      const socket = (this.#socket ??= new Socket({ fd: this.#fd, readable: false }).on('error', () => {}));
      return new Promise((resolve, reject) =>
        socket.write(bytes, (error) => (error ? reject(error) : resolve())),
      );
    }
    for (let offset = 0; offset < bytes.length && !this.#closed;) {
      offset += await new Promise<number>((resolve, reject) => {
        write(this.#fd, bytes, offset, bytes.length - offset, null, (error, count) => {
          if (error?.code === 'EAGAIN') resolve(delay(RETRY_MS).then(() => 0));
          else if (error) reject(error);
          else resolve(count);
        });
      });
    }
  }
}
