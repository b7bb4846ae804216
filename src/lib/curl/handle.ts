import { IllegalArgumentError } from '../errors/index.js';
import type { AnyCallbacks } from './callbacks.js';
import { checkAllocated } from './errors.js';
import { native, type Pointer } from './native.js';
import { findOption } from './option-table.js';
import { sharedIntegers, Steering } from './thread/protocol.js';

const ERROR_SIZE = 256;

/** What a handle's owner may ask of the multi handle that it is added to. */
export interface HandleDriver {
  readonly quiescent: boolean;
  wake(): void;
  remove(handle: Handle): Promise<void>;
}

/** A native easy handle, with the memory that it points into and the callbacks that stand in for C functions. */
export class Handle {
  readonly pointer: Pointer = checkAllocated(native().easy_init());
  readonly steering = sharedIntegers(Steering.length);
  readonly lists = new Map<number, Pointer | null>();
  /** The options that have been set, by name and in order, since libcurl cannot tell them. */
  readonly settings = new Map<string, unknown>();
  callbacks: Partial<AnyCallbacks> = {};
  /** Whether `NOPROGRESS` is on. */
  quiet = false;
  /** What the handle is added to. Until it is removed, libcurl may be using it on another thread. */
  driver: HandleDriver | undefined;
  freed = false;
  readonly #errorText = native().koffi.alloc('char', ERROR_SIZE) as Pointer;

  constructor() {
    this.#setDefaults();
  }

  /** libcurl's account of why the latest transfer failed, which may be empty. */
  get errorText(): string {
    return native().koffi.decode.string(this.#errorText);
  }

  get paused(): number {
    return Atomics.load(this.steering, Steering.paused);
  }

  set paused(directions: number) {
    Atomics.store(this.steering, Steering.paused, directions);
  }

  checkLive(): this {
    if (this.freed) throw new IllegalArgumentError('the easy handle has been freed');
    return this;
  }

  checkIdle(): this {
    if (this.checkLive().driver) {
      throw new IllegalArgumentError('the easy handle is in use', {
        hint: 'wait for perform(), or remove it from its multi handle',
      });
    }
    return this;
  }

  reset(): void {
    native().easy_reset(this.pointer);
    this.#forgetOptions();
    this.#setDefaults();
  }

  free(): void {
    native().easy_cleanup(this.pointer);
    native().koffi.free(this.#errorText);
    this.#forgetOptions();
  }

  #forgetOptions(): void {
    for (const list of this.lists.values()) native().slist_free_all(list);
    this.lists.clear();
    this.settings.clear();
    this.callbacks = {};
    this.quiet = false;
  }

  #setDefaults(): void {
    const curl = native();
    curl.easy_setopt(this.pointer, findOption('ERRORBUFFER').id, 'void *', this.#errorText);
    curl.easy_setopt(this.pointer, findOption('NOSIGNAL').id, 'long', 1);
    curl.easy_setopt(this.pointer, findOption('NOPROGRESS').id, 'long', 0);
  }
}
