import { toSundryError } from '../errors/index.js';
import { type AnyCallbacks, DEBUG_KINDS, PAUSE } from './callbacks.js';
import { CURLE, CURLPAUSE } from './constants.js';
import { CurlError, describeCode, restyle } from './errors.js';
import type { Handle } from './handle.js';
import { Answer, type Call, Steering } from './thread/protocol.js';
import { toBytes } from './values.js';

/** One use of a handle, from being added to being removed: runs its callbacks and keeps what they threw. */
export class Exchange {
  readonly handle: Handle;
  /** Whether its end has been reported. */
  ended = false;
  #aborted = false;
  #thrown: Error | undefined;
  /** What the read callback gave beyond what libcurl wanted. */
  #unsent: Uint8Array = new Uint8Array();
  #abandonCallback: ((answer: number) => void) | undefined;

  constructor(handle: Handle) {
    this.handle = handle;
    Atomics.store(handle.steering, Steering.aborted, 0);
  }

  get callbackNames(): (keyof AnyCallbacks)[] {
    const { callbacks, quiet } = this.handle;
    const names = Object.keys(callbacks) as (keyof AnyCallbacks)[];
    return names.filter((name) => callbacks[name] && !(quiet && name === 'XFERINFOFUNCTION'));
  }

  /** Makes the transfer fail at its next callback, and stops waiting for one that is under way. */
  abort(): void {
    this.#aborted = true;
    Atomics.store(this.handle.steering, Steering.aborted, 1);
    this.#abandonCallback?.(Answer.failed);
  }

  /** The error that a transfer's result stands for. */
  explain(code: number): Error | undefined {
    if (this.#thrown || code === CURLE.OK) return this.#thrown;
    return new CurlError(code, restyle(this.handle.errorText) || describeCode(code));
  }

  respond(call: Call, bytes: Buffer): number | Promise<number> {
    if (this.#aborted) return Answer.failed;
    try {
      const result = this.#invoke(call, bytes);
      if (typeof (result as PromiseLike<unknown> | undefined)?.then !== 'function')
        return this.#conclude(call, bytes, result);
      return new Promise((resolve) => {
        this.#abandonCallback = resolve;
        if (this.#aborted) resolve(Answer.failed);
        void Promise.resolve(result)
          .then((value) => this.#conclude(call, bytes, value))
          .catch((error) => this.#fail(error))
          .then(resolve);
      });
    } catch (error) {
      return this.#fail(error);
    }
  }

  #invoke({ callback, numbers }: Call, bytes: Buffer): unknown {
    const callbacks = this.handle.callbacks as AnyCallbacks;
    switch (callback) {
      case 'batch':
        return callbacks.batch(bytes);
      case 'WRITEFUNCTION':
      case 'HEADERFUNCTION':
        return callbacks[callback](Buffer.from(bytes));
      case 'READFUNCTION':
        return this.#unsent.length > 0 ? this.#unsent : callbacks.READFUNCTION(bytes.length);
      case 'SEEKFUNCTION':
        return callbacks.SEEKFUNCTION(numbers[0]!);
      case 'XFERINFOFUNCTION': {
        const [downloadTotal = 0, downloaded = 0, uploadTotal = 0, uploaded = 0] = numbers;
        return callbacks.XFERINFOFUNCTION({ downloadTotal, downloaded, uploadTotal, uploaded });
      }
      case 'DEBUGFUNCTION':
      case 'trace':
        return callbacks[callback](DEBUG_KINDS[numbers[0]!] ?? 'text', Buffer.from(bytes));
    }
  }

  #conclude({ callback }: Call, bytes: Buffer, result: unknown): number {
    // An abandoned callback's page and handle may be another transfer's by now.
    if (this.#aborted) return Answer.failed;
    if (result === PAUSE && (callback === 'WRITEFUNCTION' || callback === 'READFUNCTION')) {
      this.handle.paused |= callback === 'WRITEFUNCTION' ? CURLPAUSE.RECV : CURLPAUSE.SEND;
      return Answer.paused;
    }
    if (callback === 'READFUNCTION') {
      const given = toBytes("what 'READFUNCTION' returns", result ?? '');
      bytes.set(given.subarray(0, bytes.length));
      this.#unsent = given.subarray(bytes.length);
      return Math.min(given.length, bytes.length);
    }
    if (callback === 'SEEKFUNCTION') {
      if (!result) return Answer.refused;
      this.#unsent = new Uint8Array();
    }
    return Answer.done;
  }

  #fail(error: unknown): number {
    if (!this.#aborted) {
      this.#thrown = error instanceof Error ? error : toSundryError(error);
      this.abort();
    }
    return Answer.failed;
  }
}
