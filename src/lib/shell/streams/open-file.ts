import { createSystemError } from '../../errors/index.js';

export interface ReadRequest {
  signal?: AbortSignal | undefined;
  /** A byte after which to stop, so that what follows is left for the next command. */
  until?: number | undefined;
}

/**
 * What a descriptor of the shell stands for. Subshells share it, as processes would, and the last to let go
 * closes it. Each call answers at once where it can, so that a loop of built-ins never waits for the event loop.
 */
export abstract class OpenFile {
  #holders = 1;

  hold(): this {
    this.#holders++;
    return this;
  }

  release(): void {
    if (--this.#holders === 0) this.close();
  }

  /** Gives the number of bytes, which is 0 at the end. */
  abstract read(into: Buffer, request: ReadRequest): number | Promise<number>;
  /** The bytes are the caller's again once this has ended. */
  abstract write(bytes: Uint8Array): void | Promise<void>;
  /** A descriptor of the system that a program can be given. It stays ours. */
  abstract lend(): number | Promise<number>;

  /** The system's descriptor, if a tool inside the process can use it without waiting for another. */
  direct(): number | undefined {
    return undefined;
  }

  /** Puts back the end of what was just read, for the shell's later commands. Once a pipe is the system's, programs will not see it. */
  abstract unread(bytes: Uint8Array): void;

  protected abstract close(): void;
}

export function wrongDirection(): never {
  throw createSystemError('EBADF', '');
}

/** Copies what a read may have of `bytes`, and returns how much that was. */
export function copyOut(bytes: Uint8Array, into: Buffer, until: number | undefined): number {
  const part = bytes.subarray(0, into.length);
  const count = (until === undefined ? 0 : part.indexOf(until) + 1) || part.length;
  into.set(count === part.length ? part : part.subarray(0, count));
  return count;
}
