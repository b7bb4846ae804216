import { IllegalArgumentError } from '../errors/index.js';
import { checkAllocated, checkMulti } from './errors.js';
import { Exchange } from './exchange.js';
import type { Handle, HandleDriver } from './handle.js';
import { native, type Pointer } from './native.js';
import { acquireThread, releaseThread } from './thread/pool.js';
import { Answer, type Call, type Command, sharedIntegers } from './thread/protocol.js';
import type { Thread } from './thread/thread.js';

export interface Ending {
  handle: Handle;
  error: Error | undefined;
}

type WithoutMulti<T> = T extends unknown ? Omit<T, 'multi'> : never;

/**
 * A native multi handle. libcurl lets one thread at a time use it and its easy handles, so every call takes its
 * turn in a queue. It borrows a thread for as long as it has easy handles.
 */
export class Driver implements HandleDriver {
  /** The transfers that have ended and whose handles are still added. */
  endings: Ending[] = [];
  readonly #pointer: Pointer = checkAllocated(native().multi_init());
  readonly #exchanges = new Map<Pointer, Exchange>();
  readonly #removals = new Map<Handle, Promise<void>>();
  readonly #queued = sharedIntegers(1);
  #tail: Promise<unknown> = Promise.resolve();
  #thread: Thread | undefined;
  #executing = false;
  #inCallback = false;

  /** Whether this thread may read the handles now. */
  get quiescent(): boolean {
    return !this.#executing || this.#thread!.parked;
  }

  get handles(): Handle[] {
    return [...this.#exchanges.values()].map(({ handle }) => handle);
  }

  /** Whether some transfer has yet to end. */
  get active(): boolean {
    return [...this.#exchanges.values()].some(({ ended }) => !ended);
  }

  /** A callback that waited for the queue would wait for itself. */
  checkOutsideCallback(): void {
    if (this.#inCallback)
      throw new IllegalArgumentError('a callback cannot use the multi handle that called it');
  }

  async add(handle: Handle): Promise<void> {
    const exchange = new Exchange(handle.checkIdle());
    handle.driver = this;
    this.#exchanges.set(handle.pointer, exchange);
    const { pointer: easy, steering } = handle;
    try {
      await this.execute({ name: 'add', easy, steering, callbacks: exchange.callbackNames });
    } catch (error) {
      await this.remove(handle).catch(() => {});
      throw error;
    }
  }

  /** Stops the handle's transfer, if it still runs, and lets go of the handle. */
  remove(handle: Handle): Promise<void> {
    let removal = this.#removals.get(handle);
    if (removal) return removal;
    const exchange = this.#exchanges.get(handle.pointer)!;
    exchange.ended = true;
    exchange.abort();
    this.endings = this.endings.filter((ending) => ending.handle !== handle);
    removal = this.#enqueue(async () => {
      try {
        if (this.#thread) await this.#send({ name: 'remove', easy: handle.pointer });
      } finally {
        this.#exchanges.delete(handle.pointer);
        this.#removals.delete(handle);
        handle.driver = undefined;
        handle.paused = 0;
      }
    });
    this.#removals.set(handle, removal);
    return removal;
  }

  /** Moves the transfers on until one ends or another call wants its turn. */
  run(): Promise<number> {
    return this.execute({ name: 'run', queued: this.#queued });
  }

  /** Has the thread carry out a command, and resolves to its count. */
  execute(command: WithoutMulti<Command>): Promise<number> {
    return this.#enqueue(() => this.#send(command));
  }

  /** Makes, on this thread, a call that neither waits nor calls back. */
  inspect<T>(read: (multi: Pointer) => T): Promise<T> {
    return this.#enqueue(() => read(this.#pointer));
  }

  wake(): void {
    this.#thread?.wake();
  }

  /** Removes every handle, takes leave of the servers and frees the native handle. */
  async close(): Promise<void> {
    const removals = this.handles.map((handle) => this.remove(handle));
    await Promise.all([...removals, this.execute({ name: 'cleanup' })]);
  }

  #enqueue<T>(task: () => T | Promise<T>): Promise<T> {
    Atomics.add(this.#queued, 0, 1);
    this.wake();
    const result = this.#tail.then(async () => {
      Atomics.sub(this.#queued, 0, 1);
      try {
        return await task();
      } finally {
        if (this.#thread && this.#exchanges.size === 0) {
          releaseThread(this.#thread);
          this.#thread = undefined;
        }
      }
    });
    this.#tail = result.catch(() => {});
    return result;
  }

  async #send(command: WithoutMulti<Command>): Promise<number> {
    const thread = (this.#thread ??= await acquireThread());
    this.#executing = true;
    const outcome = await thread
      .execute({ ...command, multi: this.#pointer }, (call, bytes) => this.#respond(call, bytes))
      .finally(() => (this.#executing = false));
    for (const { easy, code } of outcome.ended ?? []) {
      const exchange = this.#exchanges.get(easy);
      if (!exchange || exchange.ended) continue;
      exchange.ended = true;
      this.endings.push({ handle: exchange.handle, error: exchange.explain(code) });
    }
    checkMulti(outcome.code);
    return outcome.count ?? 0;
  }

  #respond(call: Call, bytes: Buffer): number | Promise<number> {
    this.#inCallback = true;
    const answer = this.#exchanges.get(call.easy)?.respond(call, bytes) ?? Answer.failed;
    this.#inCallback = false;
    return answer;
  }
}
