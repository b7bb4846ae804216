import type { Readable } from 'node:stream';
import type { Tap } from './tap.js';

/** How much memory the network may fill ahead of the consumer. */
const READ_AHEAD = 2 ** 20;
/** A tapped connection cannot be used again, so only this much is worth it. */
const WORTH_TAPPING = 4 * 2 ** 20;

/**
 * The body of a response. A stream's own iterator drops what it has buffered when the connection breaks, and
 * those are bytes that a resumed download need not fetch again.
 */
export class BodyQueue {
  /** The bytes that have arrived. */
  received = 0;
  #stream: Readable;
  readonly #shortcut: { tap: Tap; size: number } | undefined;
  #chunks: Buffer[] = [];
  #waiting = 0;
  #joined: Buffer | undefined;
  #outcome: Error | 'whole' | undefined;
  #wake: (() => void) | undefined;

  /** @param shortcut For a body of known size on a plain socket, whose bytes need no parsing. */
  constructor(stream: Readable, shortcut?: { tap: Tap; size: number }) {
    this.#stream = stream;
    this.#shortcut = shortcut;
    stream.on('data', (chunk: Buffer) => {
      // TLS and HTTP/2 give 16 KiB at a time, so everything that one turn of the event loop brings goes together.
      if (this.#add(chunk, chunk.length) === 1) setImmediate(() => this.#wake?.());
    });
  }

  /** Only the first call counts. */
  finish(outcome: Error | 'whole'): void {
    this.#outcome ??= outcome;
    this.#wake?.();
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Uint8Array, void> {
    const tap = this.#takeShortcut();
    for (;;) {
      if (this.#chunks.length > 0) {
        const batch = this.#chunks;
        this.#chunks = [];
        this.#waiting = 0;
        this.#stream.resume();

        for (const chunk of tap ? batch : [this.#join(batch)]) {
          yield chunk;
          tap?.release(chunk);
        }
      } else if (this.#outcome === 'whole') {
        return;
      } else if (this.#outcome) {
        throw this.#outcome;
      } else {
        await new Promise<void>((resolve) => (this.#wake = resolve));
      }
    }
  }

  /** Returns the number of chunks that are waiting. */
  #add(chunk: Buffer, memory: number): number {
    this.received += chunk.length;
    if ((this.#waiting += memory) >= READ_AHEAD) this.#stream.pause();
    return this.#chunks.push(chunk);
  }

  #join(batch: Buffer[]): Buffer {
    if (batch.length === 1) return batch[0]!;
    const length = batch.reduce((sum, chunk) => sum + chunk.length, 0);
    if (length > (this.#joined?.length ?? 0)) this.#joined = Buffer.allocUnsafe(2 * length);
    let at = 0;
    for (const chunk of batch) at += chunk.copy(this.#joined!, at);
    return this.#joined!.subarray(0, length);
  }

  /** Takes the rest of a large body straight from the socket. */
  #takeShortcut(): Tap | undefined {
    if (!this.#shortcut || this.#outcome) return undefined;
    const { tap, size } = this.#shortcut;
    // First, whatever is on its way through the parser joins the queue.
    for (const stream of [tap.socket, this.#stream])
      while (stream.readableLength > 0 && stream.read() !== null);
    if (size - this.received < WORTH_TAPPING) return undefined;
    this.#stream = tap.socket.resume();
    tap.divert = (chunk) => {
      if (this.#outcome) return;
      this.#add(chunk.subarray(0, size - this.received), chunk.buffer.byteLength);
      if (this.received === size) this.finish('whole');
      else this.#wake?.();
    };
    return tap;
  }
}
