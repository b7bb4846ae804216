import { CALLBACK_OPTIONS, type CallbackName } from '../callbacks.js';
import { CURLE, CURLM } from '../constants.js';
import { native, type Pointer } from '../native.js';
import { findOption } from '../option-table.js';
import type { Command, Outcome } from './protocol.js';
import type { Relay } from './relay.js';
import { Transfer } from './transfer.js';

const IDLE_POLL_MS = 1000;
/** How soon to look again whether the owner is ready for bytes that we hold. */
const HOLDING_POLL_MS = 2;
const FAREWELL_SECONDS = 1;

type Integer = number | bigint;

/** Carries out commands on the thread. This is the only place where libcurl touches the network. */
export class Engine {
  readonly #curl = native();
  readonly #relay: Relay;
  readonly #transfers = new Map<Pointer, Transfer>();
  readonly #trampolines = this.#registerTrampolines();
  readonly #message = this.#curl.koffi.struct({ kind: 'int', easy: 'void *', code: 'int' });

  constructor(relay: Relay) {
    this.#relay = relay;
  }

  execute(command: Command): Outcome {
    const { multi } = command;
    switch (command.name) {
      case 'add':
        return this.#add(command);
      case 'remove':
        return this.#remove(multi, command.easy);
      case 'perform':
        return this.#perform(multi);
      case 'poll':
        return this.#poll(multi, command.milliseconds);
      case 'run':
        return this.#run(multi, command.queued);
      case 'cleanup':
        return this.#cleanUp(multi);
    }
  }

  #add({ multi, easy, steering, callbacks }: Command & { name: 'add' }): Outcome {
    this.#transfers.set(easy, new Transfer(easy, steering, callbacks, this.#relay));
    const traced = callbacks.includes('DEBUGFUNCTION') || callbacks.includes('trace');
    this.#install(easy, (name) => traced || name !== 'DEBUGFUNCTION');
    return { code: this.#curl.multi_add_handle(multi, easy) };
  }

  #remove(multi: Pointer, easy: Pointer): Outcome {
    const code = this.#curl.multi_remove_handle(multi, easy);
    this.#install(easy, () => false);
    this.#transfers.delete(easy);
    return { code };
  }

  /**
   * libcurl waits two minutes for a server to answer QUIT, with no callback that could stop it, unless the handle
   * added last had a shorter limit.
   */
  #cleanUp(multi: Pointer): Outcome {
    const curl = this.#curl;
    const impatient = curl.easy_init();
    if (impatient) {
      curl.easy_setopt(impatient, findOption('SERVER_RESPONSE_TIMEOUT').id, 'long', FAREWELL_SECONDS);
      curl.multi_add_handle(multi, impatient);
      curl.multi_remove_handle(multi, impatient);
      curl.easy_cleanup(impatient);
    }
    return { code: curl.multi_cleanup(multi) };
  }

  #perform(multi: Pointer): Required<Outcome> {
    const curl = this.#curl;
    const ended = [...this.#transfers]
      .map(([easy, transfer]) => ({ easy, code: transfer.resume() }))
      .filter(({ code }) => code !== CURLE.OK);
    const running: [number] = [0];
    const code = curl.multi_perform(multi, running);
    for (let message; (message = curl.multi_info_read(multi, [0]));)
      ended.push(curl.koffi.decode(message, this.#message) as { easy: Pointer; code: number });
    return { code, count: running[0], ended };
  }

  #poll(multi: Pointer, milliseconds: number): Outcome {
    const ready: [number] = [0];
    const code = this.#curl.multi_poll(multi, null, 0, milliseconds, ready);
    return { code, count: ready[0] };
  }

  #run(multi: Pointer, queued: Int32Array): Outcome {
    for (;;) {
      const outcome = this.#perform(multi);
      const over = outcome.code !== CURLM.OK || outcome.count === 0 || outcome.ended.length > 0;
      if (over || Atomics.load(queued, 0) > 0 || this.#relay.exiting) return outcome;
      this.#relay.offer();
      const polled = this.#poll(multi, this.#relay.holding ? HOLDING_POLL_MS : IDLE_POLL_MS);
      if (polled.code !== CURLM.OK) return polled;
    }
  }

  /** A trampoline belongs to this thread, so none may stay on a handle that leaves it. */
  #install(easy: Pointer, wanted: (name: CallbackName) => boolean): void {
    for (const name of Object.keys(CALLBACK_OPTIONS) as CallbackName[]) {
      const [trampoline, argument] = wanted(name) ? [this.#trampolines[name], easy] : [null, null];
      this.#curl.easy_setopt(easy, findOption(name).id, 'void *', trampoline);
      this.#curl.easy_setopt(easy, findOption(CALLBACK_OPTIONS[name]).id, 'void *', argument);
    }
  }

  #registerTrampolines(): Record<CallbackName, Pointer> {
    const { koffi } = this.#curl;
    const register = (
      result: string,
      parameters: string[],
      callback: (...values: never[]) => unknown,
    ): Pointer => koffi.register(callback, koffi.pointer(koffi.proto(result, parameters)));
    const registerForBytes = (method: 'write' | 'header' | 'read'): Pointer =>
      register(
        'size_t',
        ['void *', 'size_t', 'size_t', 'void *'],
        (data: Pointer, size: number, count: number, easy: Pointer) =>
          this.#transfers.get(easy)?.[method](data, size * count) ?? 0,
      );
    return {
      WRITEFUNCTION: registerForBytes('write'),
      HEADERFUNCTION: registerForBytes('header'),
      READFUNCTION: registerForBytes('read'),
      SEEKFUNCTION: register(
        'int',
        ['void *', 'int64', 'int'],
        (easy: Pointer, offset: Integer, origin: number) =>
          this.#transfers.get(easy)?.seek(Number(offset), origin) ?? 1,
      ),
      XFERINFOFUNCTION: register(
        'int',
        ['void *', 'int64', 'int64', 'int64', 'int64'],
        (easy: Pointer, ...counts: Integer[]) => this.#transfers.get(easy)?.progress(counts.map(Number)) ?? 0,
      ),
      DEBUGFUNCTION: register(
        'int',
        ['void *', 'int', 'void *', 'size_t', 'void *'],
        (_: Pointer, kind: number, data: Pointer, length: number, easy: Pointer) =>
          this.#transfers.get(easy)?.debug(kind, data, length) ?? 0,
      ),
    };
  }
}
