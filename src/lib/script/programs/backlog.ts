import type { Readable } from 'node:stream';
import { LimitError } from '../../errors/index.js';
import { VALUE_LIMIT } from '../limits.js';

/** How far a program may get ahead of the script before it has to wait. */
const LEAD = 16 * 2 ** 20;

/** What a program has printed and the script has yet to read. */
export class Backlog {
  /** Settles when nothing can print to it any more. */
  readonly closed: Promise<void>;
  readonly #stream: Readable;
  readonly #chunks: Buffer[] = [];
  #size = 0;
  #ended = false;
  #failure: Error | undefined;
  #wake: (() => void) | undefined;
  /** The script's waits that cannot end while the program waits for the script. */
  readonly #dependants = new Set<(error: Error) => void>();

  constructor(stream: Readable) {
    this.#stream = stream;
    stream.on('data', (chunk: Buffer) => {
      this.#chunks.push(chunk);
      this.#size += chunk.length;
      this.#regulate();
      this.#wake?.();
    });
    stream.on('error', (error) => (this.#failure = error));
    this.closed = new Promise<void>((resolve) => stream.on('close', resolve)).then(() => {
      this.#ended = true;
      this.#wake?.();
    });
  }

  /** Takes in all that the program prints until `work` is done, so that neither waits for the other for ever. */
  async whileAwaiting<T>(work: Promise<T>): Promise<T> {
    let fail!: (error: Error) => void;
    const overflow = new Promise<never>((_, reject) => this.#dependants.add((fail = reject)));
    this.#regulate();
    try {
      return await Promise.race([work, overflow]);
    } finally {
      this.#dependants.delete(fail);
    }
  }

  /** Drops what is yet to come, so that a program that is being stopped can say its last words. */
  discard(): void {
    this.#stream.removeAllListeners('data').resume();
  }

  /** For one reader. */
  async *read(): AsyncGenerator<Buffer, void> {
    while (this.#chunks.length > 0 || !this.#ended) {
      if (this.#chunks.length === 0) await new Promise<void>((resolve) => (this.#wake = resolve));
      for (const chunk of this.#chunks.splice(0)) {
        this.#size -= chunk.length;
        this.#regulate();
        yield chunk;
      }
    }
    if (this.#failure) throw this.#failure;
  }

  #regulate(): void {
    if (this.#size <= (this.#dependants.size > 0 ? VALUE_LIMIT.max : LEAD)) return void this.#stream.resume();
    this.#stream.pause();
    for (const fail of this.#dependants) fail(new LimitError(VALUE_LIMIT, "a program's unread output"));
  }
}
