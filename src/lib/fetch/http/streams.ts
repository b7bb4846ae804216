import type { Readable, Writable } from 'node:stream';
import type { ByteSource } from '../../io/index.js';
import type { Header, TransportRequest } from '../transport.js';

/** How far the network may run ahead of the consumer. */
const READ_AHEAD = 2 * 2 ** 20;

/**
 * The body of a response. A stream's own iterator drops what it has buffered when the connection breaks, and
 * those are bytes that a resumed download need not fetch again.
 */
export class BodyQueue {
  /** The bytes that have arrived. */
  received = 0;
  readonly #stream: Readable;
  #chunks: Buffer[] = [];
  #waiting = 0;
  #outcome: Error | 'whole' | undefined;
  #wake: (() => void) | undefined;

  constructor(stream: Readable) {
    this.#stream = stream;
    stream.on('data', (chunk: Buffer) => {
      this.#chunks.push(chunk);
      this.received += chunk.length;
      if ((this.#waiting += chunk.length) >= READ_AHEAD) stream.pause();
      this.#wake?.();
    });
  }

  /** Only the first call counts. */
  finish(outcome: Error | 'whole'): void {
    this.#outcome ??= outcome;
    this.#wake?.();
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Uint8Array, void> {
    for (;;) {
      if (this.#chunks.length > 0) {
        const batch = this.#chunks;
        this.#chunks = [];
        this.#waiting = 0;
        this.#stream.resume();
        for (const chunk of batch) yield chunk;
      } else if (this.#outcome === 'whole') {
        return;
      } else if (this.#outcome) {
        throw this.#outcome;
      } else {
        await new Promise<void>((resolve) => (this.#wake = resolve));
      }
    }
  }
}

/** Writes a request's body and ends the stream. It rejects only if `source` fails; the stream reports for itself. */
export async function upload(source: ByteSource, stream: Writable): Promise<void> {
  let wake = (): void => {};
  // A write to a request that has been destroyed may never call back.
  stream.once('close', () => wake());
  for await (const chunk of source) {
    if (stream.destroyed) return;
    await new Promise<void>((resolve) => {
      wake = resolve;
      stream.write(chunk, () => resolve());
    });
  }
  stream.end();
}

export function pairHeaders(raw: readonly string[]): Header[] {
  return Array.from({ length: raw.length / 2 }, (_, index) => [raw[2 * index]!, raw[2 * index + 1]!]);
}

/** The length of the body that follows a response's headers, if they tell. */
export function findBodySize(
  { method, headOnly }: TransportRequest,
  status: number,
  length: string | undefined,
): number | undefined {
  if (headOnly || method === 'HEAD' || status === 204 || status === 304) return 0;
  return /^\d+$/.test(length ?? '') ? Number(length) : undefined;
}

export function traceHead(
  { onTrace }: TransportRequest,
  kind: 'sent' | 'received',
  line: string,
  headers: readonly Header[],
): void {
  if (!onTrace) return;
  for (const text of [line, ...headers.map(([name, value]) => `${name}: ${value}`), ''])
    onTrace({ kind, text: Buffer.from(text, 'latin1').toString() });
}
