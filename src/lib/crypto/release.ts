import type { MessagePort } from 'node:worker_threads';

let drain: MessagePort | undefined;

/**
 * Frees a buffer that a cipher returned, which becomes empty. Node's ciphers allocate their output anew for each
 * call. Left to the collector, tens of megabytes of it pile up and push each other out of the processor's cache,
 * which costs a quarter of the time of an age payload.
 */
export function release(buffer: Uint8Array): void {
  if (buffer.length !== buffer.buffer.byteLength) return;
  if (!drain) {
    drain = new MessageChannel().port1;
    drain.close();
  }
  // What is transferred to a closed port is dropped. Node 20 has no `ArrayBuffer.transfer`.
  drain.postMessage(null, [buffer.buffer as ArrayBuffer]);
}
