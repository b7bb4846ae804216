import type { OnReadOpts, Socket } from 'node:net';

/** Small enough to stay in the processor's cache between the read and the write. */
const BUFFER_SIZE = 512 * 1024;

/**
 * Reads a plain socket into buffers that are used again. Left to itself, Node allocates for every 64 KiB that it
 * reads and once more in its HTTP parser, which doubles the processor time of a large download.
 */
export class Tap {
  /** Set it as soon as the socket exists. */
  socket!: Socket;
  /** Takes the bytes in place of the socket's stream. Each chunk is lent until it goes to `release`. */
  divert: ((chunk: Buffer) => void) | undefined;
  readonly #free: Buffer[] = [];
  readonly #owned = new WeakSet<ArrayBufferLike>();

  /** For `net.connect`. */
  readonly onread: OnReadOpts = {
    buffer: () => this.#free.pop() ?? this.#allocate(),
    callback: (count, buffer) => {
      const chunk = (buffer as Buffer).subarray(0, count);
      if (this.divert) {
        this.divert(chunk);
        return true;
      }
      const copy = Buffer.from(chunk);
      this.release(chunk);
      return this.socket.push(copy);
    },
  };

  /** A chunk that came from elsewhere is ignored. */
  release(chunk: Buffer): void {
    if (this.#owned.has(chunk.buffer)) this.#free.push(Buffer.from(chunk.buffer));
  }

  #allocate(): Buffer {
    const buffer = Buffer.allocUnsafeSlow(BUFFER_SIZE);
    this.#owned.add(buffer.buffer);
    return buffer;
  }
}
