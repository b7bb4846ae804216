import type { MessagePort } from 'node:worker_threads';
import type { Pointer } from '../native.js';
import { Answer, type Call, Control, PAGE_SIZE, type SharedMemory } from './protocol.js';

/** The thread's end of the line to its owner, where the callbacks run. One call is under way at a time. */
export class Relay {
  readonly #port: MessagePort;
  readonly #control: Int32Array;
  readonly #pages: Uint8Array;
  #start = 0;
  #batch: { easy: Pointer; length: number } | undefined;

  constructor(port: MessagePort, { control, pages }: SharedMemory) {
    this.#port = port;
    this.#control = control;
    this.#pages = new Uint8Array(pages);
  }

  get exiting(): boolean {
    return Atomics.load(this.#control, Control.exiting) === 1;
  }

  /** Whether received bytes have yet to be passed on. */
  get holding(): boolean {
    return this.#batch !== undefined;
  }

  /** Runs a callback that takes bytes, at most a page of them, and waits for its answer. */
  tell(callback: Call['callback'], easy: Pointer, bytes: Uint8Array, numbers: number[] = []): number {
    this.drain();
    this.#pages.set(bytes, this.#start);
    this.#post({ callback, easy, length: bytes.length, numbers, parked: true });
    return this.#wait();
  }

  /** Runs the read callback, and answers with the number of bytes that it put in `target`. */
  read(easy: Pointer, target: Uint8Array): number {
    this.drain();
    this.#post({
      callback: 'READFUNCTION',
      easy,
      length: Math.min(target.length, PAGE_SIZE),
      numbers: [],
      parked: true,
    });
    const answer = this.#wait();
    if (answer > 0) target.set(this.#pages.subarray(this.#start, this.#start + answer));
    return answer;
  }

  /** Adds at most a page of bytes to the batch. It waits only when both pages are full. */
  gather(easy: Pointer, bytes: Uint8Array): void {
    if (this.#batch && (this.#batch.easy !== easy || this.#batch.length + bytes.length > PAGE_SIZE))
      this.#flush();
    this.#batch ??= { easy, length: 0 };
    this.#pages.set(bytes, this.#start + this.#batch.length);
    this.#batch.length += bytes.length;
  }

  /** Passes the batch on if the owner is ready for it. */
  offer(): void {
    if (Atomics.load(this.#control, Control.asking) === 0) this.#flush();
  }

  /** Passes the batch on and waits until the owner has finished with it. */
  drain(): void {
    this.#flush();
    this.#wait();
  }

  #flush(): void {
    if (!this.#batch) return;
    this.#wait();
    this.#post({ callback: 'batch', ...this.#batch, numbers: [], parked: false });
    this.#batch = undefined;
    this.#start = PAGE_SIZE - this.#start;
  }

  #post(call: Omit<Call, 'start'>): void {
    Atomics.store(this.#control, Control.asking, 1);
    this.#port.postMessage({ ...call, start: this.#start });
  }

  #wait(): number {
    while (!this.exiting && Atomics.load(this.#control, Control.asking) === 1)
      Atomics.wait(this.#control, Control.asking, 1);
    return this.exiting ? Answer.failed : Atomics.load(this.#control, Control.answer);
  }
}
