import { type AnyCallbacks, DEBUG_KINDS } from '../callbacks.js';
import { CURLE, CURLPAUSE } from '../constants.js';
import { native, type Pointer } from '../native.js';
import { Answer, PAGE_SIZE, Steering } from './protocol.js';
import type { Relay } from './relay.js';

// What libcurl's callbacks return.
const WRITE_FAILED = 0xffffffff;
const READ_ABORT = 0x10000000;
const PAUSED = 0x10000001;
const Seek = { done: 0, failed: 1, refused: 2 } as const;

const SEEK_SET = 0;
const NO_BYTES = new Uint8Array();

function view(data: Pointer, length: number): Uint8Array {
  return length === 0 ? NO_BYTES : new Uint8Array(native().koffi.view(data, length));
}

/** One easy handle as its thread sees it. The public methods but `resume` answer libcurl's callbacks. */
export class Transfer {
  readonly #easy: Pointer;
  readonly #steering: Int32Array;
  readonly #callbacks: ReadonlySet<keyof AnyCallbacks>;
  readonly #relay: Relay;
  /** The directions that libcurl holds because a callback said so. */
  #held = 0;
  #begun = false;

  constructor(easy: Pointer, steering: Int32Array, callbacks: Iterable<keyof AnyCallbacks>, relay: Relay) {
    this.#easy = easy;
    this.#steering = steering;
    this.#callbacks = new Set(callbacks);
    this.#relay = relay;
  }

  /** Lifts the pauses that the owner has lifted. Returns one of `CURLE`, since held bytes are delivered here. */
  resume(): number {
    const still = this.#held & this.#paused;
    if (still === this.#held) return CURLE.OK;
    this.#held = still;
    return native().easy_pause(this.#easy, still);
  }

  write(data: Pointer, length: number): number {
    if (this.#aborted) return WRITE_FAILED;
    if (this.#paused & CURLPAUSE.RECV) return this.#hold(CURLPAUSE.RECV);
    const bytes = view(data, length);
    for (let start = 0; start < length; start += PAGE_SIZE) {
      const answer = this.#deliver(bytes.subarray(start, start + PAGE_SIZE));
      if (answer === Answer.paused) return this.#hold(CURLPAUSE.RECV);
      if (answer === Answer.failed) return WRITE_FAILED;
    }
    return length;
  }

  header(data: Pointer, length: number): number {
    if (!this.#callbacks.has('HEADERFUNCTION')) return length;
    if (this.#aborted || length > PAGE_SIZE) return WRITE_FAILED;
    return this.#relay.tell('HEADERFUNCTION', this.#easy, view(data, length)) === Answer.failed
      ? WRITE_FAILED
      : length;
  }

  read(data: Pointer, length: number): number {
    if (this.#aborted) return READ_ABORT;
    if (this.#paused & CURLPAUSE.SEND) return this.#hold(CURLPAUSE.SEND);
    if (!this.#callbacks.has('READFUNCTION')) return 0;
    const answer = this.#relay.read(this.#easy, view(data, length));
    if (answer === Answer.paused) return this.#hold(CURLPAUSE.SEND);
    return answer === Answer.failed ? READ_ABORT : answer;
  }

  seek(offset: number, origin: number): number {
    if (!this.#callbacks.has('SEEKFUNCTION') || origin !== SEEK_SET) return Seek.refused;
    const answer = this.#relay.tell('SEEKFUNCTION', this.#easy, NO_BYTES, [offset]);
    if (answer === Answer.refused) return Seek.refused;
    return answer === Answer.failed ? Seek.failed : Seek.done;
  }

  /** libcurl calls this even where it blocks, so it is the way to stop it there. */
  progress(counts: number[]): number {
    this.#relay.offer();
    if (!this.#aborted && this.#callbacks.has('XFERINFOFUNCTION'))
      this.#relay.tell('XFERINFOFUNCTION', this.#easy, NO_BYTES, counts);
    return Number(this.#aborted);
  }

  debug(kind: number, data: Pointer, length: number): number {
    const callback = this.#callbacks.has('DEBUGFUNCTION') ? 'DEBUGFUNCTION' : 'trace';
    if (this.#aborted || (callback === 'trace' && kind >= DEBUG_KINDS.indexOf('data-in'))) return 0;
    const bytes = view(data, length);
    for (let start = 0; start < length; start += PAGE_SIZE)
      this.#relay.tell(callback, this.#easy, bytes.subarray(start, start + PAGE_SIZE), [kind]);
    return 0;
  }

  get #paused(): number {
    return Atomics.load(this.#steering, Steering.paused);
  }

  get #aborted(): boolean {
    return Atomics.load(this.#steering, Steering.aborted) === 1 || this.#relay.exiting;
  }

  #hold(direction: number): number {
    this.#held |= direction;
    return PAUSED;
  }

  #deliver(bytes: Uint8Array): number {
    if (this.#callbacks.has('WRITEFUNCTION')) return this.#relay.tell('WRITEFUNCTION', this.#easy, bytes);
    if (!this.#callbacks.has('batch')) return Answer.done;
    if (this.#begun) {
      this.#relay.gather(this.#easy, bytes);
      return Answer.done;
    }
    this.#begun = true;
    return this.#relay.tell('batch', this.#easy, bytes);
  }
}
