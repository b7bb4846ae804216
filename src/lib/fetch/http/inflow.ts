import type { OnReadOpts } from 'node:net';
import type { Readable } from 'node:stream';

/** How much memory the network may fill ahead of the consumer. */
const READ_AHEAD = 2 ** 20;
/** Small enough to stay in the processor's cache between the read and the write. */
const BUFFER_SIZE = 512 * 1024;

/**
 * What a socket or an HTTP/2 stream has received. A stream's own iterator drops what it has buffered when the
 * connection breaks, and those are bytes that a resumed download need not fetch again.
 */
export class Inflow {
  /** The bytes that have arrived. */
  received = 0;
  #stream: Readable | undefined;
  #chunks: Buffer[] = [];
  #waiting = 0;
  #outcome: Error | 'whole' | undefined;
  #wake: (() => void) | undefined;
  #joined: Buffer | undefined;
  /** Set where the socket reads into buffers of ours. */
  #free: Buffer[] | undefined;
  #lent: Buffer | undefined;

  /**
   * For `net.connect`: has a plain socket read into buffers that are used again. Left to itself, Node allocates
   * for every 64 KiB that it reads, which doubles the processor time of a large download.
   */
  lendBuffers(): OnReadOpts {
    const free: Buffer[] = (this.#free = []);
    return {
      buffer: () => free.pop() ?? Buffer.allocUnsafeSlow(BUFFER_SIZE),
      callback: (count, buffer) => {
        this.#add((buffer as Buffer).subarray(0, count), BUFFER_SIZE);
        this.#wake?.();
        return this.#waiting < READ_AHEAD;
      },
    };
  }

  listenTo(stream: Readable): this {
    this.#stream = stream;
    if (this.#free) return this;
    stream.on('data', (chunk: Buffer) => {
      this.#add(chunk, chunk.length);
      if (this.#waiting >= READ_AHEAD) stream.pause();
      // TLS and HTTP/2 give 16 KiB at a time, so everything that one turn of the event loop brings goes together.
      if (this.#chunks.length === 1) setImmediate(() => this.#wake?.());
    });
    return this;
  }

  /** Whether nothing is waiting to be read, not even the end. */
  get quiet(): boolean {
    return this.#chunks.length === 0 && !this.#outcome;
  }

  /** Only the first call counts. */
  finish(outcome: Error | 'whole'): void {
    this.#outcome ??= outcome;
    this.#wake?.();
  }

  /** Bytes that are already here, valid until more are asked for. */
  take(): Buffer | undefined {
    if (this.#lent) this.#free!.push(Buffer.from(this.#lent.buffer));
    this.#lent = undefined;
    if (this.#chunks.length === 0) return undefined;
    const chunk = this.#free ? (this.#lent = this.#chunks.shift()!) : this.#join(this.#chunks.splice(0));
    const full = this.#waiting >= READ_AHEAD;
    this.#waiting = this.#chunks.length * BUFFER_SIZE;
    if (full) this.#stream!.resume();
    return chunk;
  }

  /** The next bytes, valid until more are asked for, or nothing at the end. */
  async read(): Promise<Buffer | undefined> {
    for (;;) {
      const chunk = this.take();
      if (chunk || this.#outcome === 'whole') return chunk;
      if (this.#outcome) throw this.#outcome;
      await new Promise<void>((resolve) => (this.#wake = resolve));
    }
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Uint8Array, void> {
    for (let chunk; (chunk = await this.read());) yield chunk;
  }

  #add(chunk: Buffer, memory: number): void {
    this.received += chunk.length;
    this.#waiting += memory;
    this.#chunks.push(chunk);
  }

  #join(batch: Buffer[]): Buffer {
    if (batch.length === 1) return batch[0]!;
    const length = batch.reduce((sum, chunk) => sum + chunk.length, 0);
    if (length > (this.#joined?.length ?? 0)) this.#joined = Buffer.allocUnsafe(2 * length);
    let at = 0;
    for (const chunk of batch) at += chunk.copy(this.#joined!, at);
    return this.#joined!.subarray(0, length);
  }
}
