import { writeSync } from 'node:fs';
import { Socket, type SocketConstructorOpts } from 'node:net';
import { errorCodeOf } from '../../errors/internal.js';
import { findUnreportedReset, handleOf } from '../handle.js';

const SCRATCH_BYTES = 256 * 1024;
const PEER_GONE = ['ECONNRESET', 'EPIPE'];

let sharedScratch: Buffer | undefined;

/**
 * A connected socket that reads into one buffer, shared by all. Node's own way, a new buffer for each read,
 * triples the time that echoing takes. In place of `data` it emits `chunk`, valid only until the listener returns.
 */
export class SharedBufferSocket extends Socket {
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

  /** Writes what the system takes at once, which may be nothing, and returns how much that was. */
  writeNow(bytes: Uint8Array): number {
    if (this.#fd < 0 || !this.writable || this.writableLength > 0) return 0;
    try {
      return writeSync(this.#fd, bytes);
    } catch (error) {
      if (errorCodeOf(error) === 'EAGAIN') return 0;
      throw error;
    }
  }

  /** Once the peer has finished: emits what the system still holds, and returns the reset behind it, if any. */
  readLeftovers(): Error | undefined {
    return findUnreportedReset(this, this.#scratch, (chunk) => this.emit('chunk', chunk));
  }

  /** After a failed write Node closes the socket, and with it would go the peer's unread answer. */
  override _destroy(error: Error | null, callback: (error?: Error | null) => void): void {
    if (PEER_GONE.includes(errorCodeOf(error) ?? '')) this.readLeftovers();
    super._destroy(error, callback);
  }
}
