import { AbortError, IllegalArgumentError } from '../errors/index.js';
import { throwIfAborted } from '../errors/internal.js';
import type { CallbackName, Callbacks } from './callbacks.js';
import { CURLPAUSE } from './constants.js';
import { Driver } from './driver.js';
import { getInfo } from './getinfo.js';
import { Handle } from './handle.js';
import type { ListInfo, NumberInfo, StringInfo } from './info-table.js';
import { setOption } from './setopt.js';
import type { StringList } from './string-list.js';
import { wrongType } from './values.js';

/** What an option that is not a callback can take. `null` puts a string, a list or a blob back to its default. */
export type OptionValue =
  number | bigint | boolean | string | Uint8Array | StringList | readonly (string | Uint8Array)[] | null;

/** Options by their names. */
export type EasyOptions = { [Name in CallbackName]?: Callbacks[Name] | null } & {
  [name: string]: OptionValue | Callbacks[CallbackName] | undefined;
};

export interface PerformOptions {
  /** Stops the work with an `AbortError`. */
  signal?: AbortSignal | undefined;
}

type Prefixed<Name extends string> = Name | `CURLINFO_${Name}`;

const handles = new WeakMap<Easy, Handle>();

/** @internal */
export function handleOf(easy: Easy): Handle {
  const handle = handles.get(easy);
  if (!handle) throw wrongType('the handle', 'an Easy', easy);
  return handle;
}

/**
 * libcurl's easy handle: the options of a transfer, and the connections that earlier ones left open.
 *
 * @example
 * const easy = new Easy({ URL: 'ftp://example.com/notes.txt', WRITEFUNCTION: (chunk) => chunks.push(chunk) });
 * try {
 *   await easy.perform();
 *   console.log(easy.getinfo('SIZE_DOWNLOAD_T'));
 * } finally {
 *   await easy.cleanup();
 * }
 */
export class Easy {
  readonly #handle = new Handle();
  /** As in libcurl itself, `perform` uses a private multi handle, which keeps the connections. */
  #driver: Driver | undefined;

  /** Throws `UnsupportedError`, with what to install, if libcurl cannot be loaded. */
  constructor(options: EasyOptions = {}) {
    handles.set(this, this.#handle);
    try {
      this.setopts(options);
    } catch (error) {
      this.#handle.free();
      throw error;
    }
  }

  /** Sets an option, by its name with or without `CURLOPT_` or by its number. The value is copied. */
  setopt<Name extends CallbackName>(option: Name | `CURLOPT_${Name}`, callback: Callbacks[Name] | null): this;
  setopt(option: string | number, value: OptionValue): this;
  setopt(option: string | number, value: unknown): this {
    setOption(this.#handle.checkIdle(), option, value);
    return this;
  }

  /** Sets several options in their order, passing over those that are `undefined`. */
  setopts(options: EasyOptions): this {
    if (typeof options !== 'object' || options === null) throw wrongType('the options', 'an object', options);
    for (const [name, value] of Object.entries(options))
      if (value !== undefined) this.setopt(name, value as OptionValue);
    return this;
  }

  /** Reads a fact about the latest transfer. While one runs, only its callbacks may ask. */
  getinfo(info: Prefixed<NumberInfo>): number;
  getinfo(info: Prefixed<StringInfo>): string | null;
  getinfo(info: Prefixed<ListInfo>): string[];
  getinfo(info: string | number): number | string | string[] | null;
  getinfo(info: string | number): number | string | string[] | null {
    const { driver, pointer } = this.#handle.checkLive();
    if (driver && !driver.quiescent) {
      throw new IllegalArgumentError('the easy handle is in use', {
        hint: 'ask in a callback, or after the transfer',
      });
    }
    return getInfo(pointer, info);
  }

  /** Carries out the transfer on another thread. Rejects with a `CurlError`, or with what a callback threw. */
  async perform({ signal }: PerformOptions = {}): Promise<void> {
    const handle = this.#handle.checkIdle();
    throwIfAborted(signal);
    const driver = (this.#driver ??= new Driver());
    let removal: Promise<void> | undefined;
    const stop = (): void => void (removal = driver.remove(handle)).catch(() => {});
    signal?.addEventListener('abort', stop, { once: true });
    try {
      await driver.add(handle);
      while (driver.active) await driver.run();
      const error = driver.endings[0]?.error;
      throwIfAborted(signal);
      if (handle.freed) throw new AbortError('the easy handle was freed during its transfer');
      if (error) throw error;
    } finally {
      signal?.removeEventListener('abort', stop);
      await (removal ?? (handle.driver === driver ? driver.remove(handle) : undefined));
    }
  }

  /** Holds the directions in `mask`, one of {@link CURLPAUSE}, and lets the others go on. */
  pause(mask: number): void {
    const handle = this.#handle.checkLive();
    if (!Object.values<unknown>(CURLPAUSE).includes(mask))
      throw new IllegalArgumentError('pause takes one of the values of CURLPAUSE');
    handle.paused = mask;
    handle.driver?.wake();
  }

  /** Puts every option back to its default. Open connections and cookies stay. */
  reset(): this {
    this.#handle.checkIdle().reset();
    return this;
  }

  /** Stops any transfer, closes the connections and frees the handle. Any later use but this is an error. */
  async cleanup(): Promise<void> {
    const handle = this.#handle;
    if (handle.freed) return;
    handle.freed = true;
    await handle.driver?.remove(handle);
    handle.free();
    await this.#driver?.close();
  }
}
