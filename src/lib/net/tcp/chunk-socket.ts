import { writeSync } from 'node:fs';
import { Socket, type SocketConstructorOpts } from 'node:net';
import { errorCodeOf } from '../../errors/internal.js';
import { findUnreportedReset, handleOf } from '../handle.js';

const SCRATCH_BYTES = 256 * 1024;
const PEER_GONE = ['ECONNRESET', 'EPIPE'];

let sharedScratch: Buffer | undefined;

/** A connected socket that emits `chunk` in place of `data`. A chunk is valid only until the listener returns. */
export interface ChunkSocket extends Socket {
  /** Writes what the system takes at once, which may be nothing, and returns how much that was. */
  writeNow(bytes: Uint8Array): number;
  /** Once the peer has finished: emits what the system still holds, and returns the reset behind it, if any. */
  readLeftovers(): Error | undefined;
}

/** Reads into one buffer, shared by all. Node's own way, a new buffer for each read, makes echoing far slower. */
class SharedBufferSocket extends Socket implements ChunkSocket {
  readonly #scratch: Buffer;
  /** -1 on Windows, where only Node can reach the socket. */
  readonly #fd: number;

  /** Takes over from a socket that has not read yet, since Node has no `onread` for accepted sockets. */
  constructor(old: Socket) {
    const handle = handleOf(old)!;
    const buffer = (sharedScratch ??= Buffer.allocUnsafe(SCRATCH_BYTES));
    const callback = (length: number): void => void this.emit('chunk', buffer.subarray(0, length));
    super({ handle, allowHalfOpen: true, onread: { buffer, callback } } as SocketConstructorOpts);
    Object.assign(old, { _handle: null }).destroy();
    this.#scratch = buffer;
    this.#fd = handle.fd;
  }

  writeNow(bytes: Uint8Array): number {
    if (this.#fd < 0 || !this.writable || this.writableLength > 0) return 0;
    try {
      return writeSync(this.#fd, bytes);
    } catch (error) {
      if (errorCodeOf(error) === 'EAGAIN') return 0;
      throw error;
    }
  }

  readLeftovers(): Error | undefined {
    return findUnreportedReset(this, this.#scratch, (chunk) => this.emit('chunk', chunk));
  }

  /** After a failed write Node closes the socket, and with it would go the peer's unread answer. */
  override _destroy(error: Error | null, callback: (error?: Error | null) => void): void {
    if (PEER_GONE.includes(errorCodeOf(error) ?? '')) this.readLeftovers();
    super._destroy(error, callback);
  }
}

/** Takes over a socket that has not read yet. */
export function toChunkSocket(socket: Socket): ChunkSocket {
  if (!process.versions.bun && !process.versions.deno) return new SharedBufferSocket(socket);
  // Their sockets have no handle that another could take.
  socket.on('data', (chunk) => socket.emit('chunk', chunk));
  return Object.assign(socket, { allowHalfOpen: true, writeNow: () => 0, readLeftovers: () => undefined });
}
