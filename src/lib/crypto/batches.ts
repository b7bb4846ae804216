import { writev } from 'node:fs';
import type { MessagePort } from 'node:worker_threads';
import type { ByteSink } from '../io/index.js';

/** Pieces of a cipher's output that are written together. They belong to whoever takes the batch. */
export type Batch = Uint8Array[];

/** Batches as a stream of chunks, for all but a file, which takes their pieces as they are. */
export interface Batched extends AsyncIterable<Uint8Array> {
  batches: AsyncIterable<Batch>;
}

/** Freeing a smaller piece costs more than it saves. */
const LARGE_PIECE = 64 * 1024;
const LARGER_THAN_A_BATCH = 4 * 2 ** 20;

let drain: MessagePort | undefined;

/**
 * Frees the buffers that a cipher returned, which become empty. Node's ciphers allocate their output anew for each
 * call. Left to the collector, tens of megabytes of it pile up and push each other out of the processor's cache,
 * which costs a quarter of the time of an age payload.
 */
function release(batch: Batch): void {
  const whole = batch.filter(
    (piece) => piece.length >= LARGE_PIECE && piece.length === piece.buffer.byteLength,
  );
  if (whole.length === 0) return;
  if (!drain) {
    drain = new MessageChannel().port1;
    drain.close();
    // glibc gives freed memory back to the system, to be faulted in again for the next batch, unless it has seen
    // a larger block freed.
    whole.push(Buffer.allocUnsafeSlow(LARGER_THAN_A_BATCH));
  }
  // What is transferred to a closed port is dropped. Node 20 has no `ArrayBuffer.transfer`.
  drain.postMessage(
    null,
    whole.map(({ buffer }) => buffer as ArrayBuffer),
  );
}

function lengthOf(batch: Batch): number {
  return batch.reduce((sum, piece) => sum + piece.length, 0);
}

/** Joins each batch in one of two buffers by turns, which is what makes the results `Chunks`. */
async function* join(batches: AsyncIterable<Batch>): AsyncGenerator<Uint8Array, void> {
  let [buffer, spare] = [Buffer.alloc(0), Buffer.alloc(0)];
  for await (const batch of batches) {
    const length = lengthOf(batch);
    if (length === 0) continue;
    if (length > buffer.length) buffer = Buffer.allocUnsafe(2 * length);
    batch.reduce((at, piece) => (buffer.set(piece, at), at + piece.length), 0);
    release(batch);
    yield buffer.subarray(0, length);
    [buffer, spare] = [spare, buffer];
  }
}

export function batched(batches: AsyncIterable<Batch>): Batched {
  return { batches, [Symbol.asyncIterator]: () => join(batches) };
}

/** Writes a batch with one call and no copy. Whatever that leaves goes through the sink, which names any failure. */
export async function writeBatch(batch: Batch, sink: ByteSink & { fd: number }): Promise<void> {
  if (batch.length === 0) return;
  const written = await new Promise<number>((resolve) =>
    writev(sink.fd, batch, (error, count) => resolve(error ? 0 : count)),
  );
  if (written < lengthOf(batch)) await sink.write(Buffer.concat(batch).subarray(written));
  release(batch);
}
