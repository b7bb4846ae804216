import { TimeoutError, toSundryError } from '../../errors/index.js';
import { checkLimit } from '../../errors/internal.js';
import type { IpAddress } from '../address.js';
import { decodeUtf8 } from '../bytes.js';
import { checkInteger, closedError } from '../check.js';
import { SOCKET_READ_LIMIT } from '../limits.js';
import { Waiters, type WaitOptions } from '../wait.js';
import { type Read, ReadBuffer, type Terminator } from './read-buffer.js';
import type { ChunkSocket } from './chunk-socket.js';

/** With this much unread and no call waiting for more, the peer is made to wait. */
const READ_AHEAD = 16 * 1024;

/**
 * The reading half of a {@link TcpConnection}. Strings are byte strings, a character for each byte, except in
 * the calls with `Text` in their names. A read that times out or is aborted consumes nothing.
 */
export abstract class SocketReader {
  readonly #socket: ChunkSocket;
  readonly #action: string;
  readonly #buffer = new ReadBuffer();
  readonly #waiters = new Waiters();
  #failure: Error | undefined;
  #closed = false;
  /** Whether {@link forward} waits for the next chunk, which then needs no copy. */
  #lending = false;

  /** @internal */
  constructor(socket: ChunkSocket, peer: IpAddress) {
    this.#socket = socket;
    this.#action = `cannot read from ${peer.toString()}`;
    socket.on('chunk', (chunk: Buffer) => {
      this.#buffer.push(this.#lending ? chunk : Buffer.from(chunk));
      this.#waiters.wake();
      if (this.#waiters.isEmpty && this.#buffer.size >= READ_AHEAD) socket.pause();
    });
    socket.on('end', () => {
      this.#failure ??= socket.readLeftovers();
      this.#buffer.ended = !this.#failure;
      this.#waiters.wake();
    });
    socket.on('error', (error) => {
      this.#failure = error;
      this.#waiters.wake();
    });
    socket.resume();
  }

  /** Whether a read has met the end of the input. Looking ahead with {@link hasNext} does not set it. */
  get eof(): boolean {
    return this.#buffer.terminator === 'eof';
  }

  /** What ended the last word or line, or `'eof'` once any read has met the end. */
  get lastTerminator(): Terminator | undefined {
    return this.#buffer.terminator;
  }

  /** One byte as a character, or `null` at the end. */
  async readChar(options?: WaitOptions): Promise<string | null> {
    return (await this.readString(1, options)) || null;
  }

  /** Waits for one byte and returns what has arrived, up to `maxLength`. At the end the result is empty. */
  async readBytes(maxLength: number, options?: WaitOptions): Promise<Buffer> {
    checkInteger(maxLength, 'length');
    return this.#read(this.#buffer.some(maxLength), options);
  }

  /** As {@link readBytes}, for a byte string. */
  async readString(maxLength: number, options?: WaitOptions): Promise<string> {
    return (await this.readBytes(maxLength, options)).toString('latin1');
  }

  /** Waits for `length` bytes. If the input ends first, throws an `UnexpectedEofError` and leaves them unread. */
  async readExactly(length: number, options?: WaitOptions): Promise<Buffer> {
    checkInteger(length, 'length');
    checkLimit(SOCKET_READ_LIMIT, length);
    return this.#read(this.#buffer.exactly(length), options);
  }

  /** Skips spaces and tabs, then reads up to a space, a tab, `\n`, `\r\n` or the end, which it leaves out. */
  async readWord(options?: WaitOptions): Promise<string> {
    return (await this.#read(this.#buffer.word(), options)).toString('latin1');
  }

  /**
   * Reads up to `\n`, `\r\n` or the end, which it leaves out. At the end the result is empty.
   *
   * @example
   * while (await connection.hasNext()) console.log(await connection.readLine());
   */
  async readLine(options?: WaitOptions): Promise<string> {
    return (await this.#read(this.#buffer.line(), options)).toString('latin1');
  }

  /** As {@link readWord}, in UTF-8. */
  async readTextWord(options?: WaitOptions): Promise<string> {
    return decodeUtf8(await this.#read(this.#buffer.word(), options), this.#action);
  }

  /** As {@link readLine}, in UTF-8. */
  async readTextLine(options?: WaitOptions): Promise<string> {
    return decodeUtf8(await this.#read(this.#buffer.line(), options), this.#action);
  }

  /** Everything up to the end, in UTF-8. */
  async readText(options?: WaitOptions): Promise<string> {
    return decodeUtf8(await this.#read(this.#buffer.rest(), options), this.#action);
  }

  /** The rest of the input as it arrives, in bounded memory. The timeout holds for each chunk. */
  async *chunks(options?: WaitOptions): AsyncGenerator<Buffer, void> {
    const read = this.#buffer.some(Infinity);
    for (let chunk; (chunk = await this.#read(read, options)).length > 0;) yield chunk;
  }

  /**
   * Lends the rest of the input to `consume`, each chunk until the call returns. If it returns a promise, the peer
   * waits for that.
   *
   * @internal
   */
  async forward(consume: (chunk: Buffer) => Promise<void> | undefined): Promise<void> {
    const buffer = this.#buffer;
    const takeAll = buffer.some(Infinity);
    let busy: Promise<void> | undefined;
    const deliver = (): boolean | undefined => {
      this.#lending = false;
      busy = buffer.size > 0 ? consume(takeAll()!) : undefined;
      if (busy) this.#socket.pause();
      if (busy || buffer.ended) return Boolean(busy);
      this.#lending = true;
      return undefined;
    };
    while (await this.#read(deliver)) await busy;
  }

  /** Waits until it is known whether another byte can be read. */
  hasNext(options?: WaitOptions): Promise<boolean> {
    const buffer = this.#buffer;
    return this.#read(() => (buffer.size > 0 ? true : buffer.ended ? false : undefined), options);
  }

  /** Whether {@link readChar} would finish without waiting, as it does at the end. The timeout defaults to 0. */
  async inputReady({ timeout = 0, signal }: WaitOptions = {}): Promise<boolean> {
    try {
      await this.hasNext({ timeout, signal });
      return true;
    } catch (error) {
      if (error instanceof TimeoutError && !this.#failure) return false;
      throw error;
    }
  }

  /** Fails the reads that are waiting, and all later ones. */
  protected stopReading(): void {
    this.#closed = true;
    this.#waiters.wake();
  }

  #read<T>(read: Read<T>, options: WaitOptions = {}): Promise<T> {
    return this.#waiters.wait(this.#action, options, () => {
      if (this.#closed) throw closedError(this.#action);
      const result = read();
      if (result !== undefined) return result;
      if (this.#failure) throw toSundryError(this.#failure, this.#action);
      this.#socket.resume();
      return undefined;
    });
  }
}
