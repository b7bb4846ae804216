import type { MessagePort } from 'node:worker_threads';

/** A smaller buffer may be a part of Node's shared pool, and is not worth the trouble. */
const SMALLEST_RELEASED = 2 ** 17;

/** About what a decoder has under way. */
const KEPT_BYTES = 2 ** 25;

let closedPort: MessagePort | undefined;

/**
 * Frees the memory behind a buffer now, after which every view of it is empty.
 *
 * `node:zlib` allocates anew for each chunk. Left to the collector, that memory goes back to the system in lumps and
 * is faulted in again page by page. A buffer that is transferred to a closed port is dropped at once, so the next
 * chunk gets the same pages.
 */
export function release(buffer: ArrayBufferLike): void {
  if (buffer.byteLength < SMALLEST_RELEASED) return;
  try {
    if (!closedPort) {
      (closedPort = new MessageChannel().port1).close();
      // glibc keeps as much free memory as twice the largest block that it has seen freed. This one is never touched.
      release(Buffer.allocUnsafeSlow(KEPT_BYTES / 2).buffer);
    }
    closedPort.postMessage(undefined, [buffer as ArrayBuffer]);
  } catch {
    // A runtime that refuses leaves it to the collector.
  }
}
