import type { Socket } from 'node:net';
import { BrokenPipeError, type SundryError, toSundryError } from '../../errors/index.js';
import { attempt } from '../../errors/internal.js';
import { type IpAddress, toIpAddress } from '../address.js';
import { type Bytes, encodeUtf8, toBytes } from '../bytes.js';
import { closedError } from '../check.js';
import { descriptorOf } from '../handle.js';
import { applyOptions, delayAckOption } from '../options/sockopt.js';
import { checkWait, type WaitOptions, within } from '../wait.js';
import { SocketReader } from './reader.js';
import { type ChunkSocket, toChunkSocket } from './chunk-socket.js';

/**
 * A TCP connection, from {@link connect} or {@link TcpListener.accept}. Close it when done.
 *
 * @example
 * await connection.writeln('PING');
 * const reply = await connection.readLine({ timeout: 2000 });
 * connection.close();
 */
export class TcpConnection extends SocketReader {
  readonly localAddress: IpAddress;
  readonly peerAddress: IpAddress;
  readonly #socket: ChunkSocket;
  readonly #action: string;
  readonly #onClose: (() => void) | undefined;
  #closed = false;

  /** @internal */
  constructor(connected: Socket, peerAddress: IpAddress, onClose?: () => void) {
    const socket = toChunkSocket(connected);
    super(socket, peerAddress);
    this.localAddress = toIpAddress(socket.address());
    this.peerAddress = peerAddress;
    this.#socket = socket;
    this.#action = `cannot write to ${peerAddress.toString()}`;
    this.#onClose = onClose;
  }

  /** The descriptor, which stays the connection's to close. */
  get fd(): number {
    return descriptorOf(this.#socket);
  }

  /** Whether {@link close} or {@link reset} has been called. */
  get closed(): boolean {
    return this.#closed;
  }

  /** @internal Whether the system has ended the connection with an error. */
  get failed(): boolean {
    return this.#socket.errored !== null;
  }

  /**
   * Resolves once the system has taken all of the data, so awaiting it gives back-pressure. After a timeout the
   * data is still on its way.
   */
  async write(data: Bytes, options: WaitOptions = {}): Promise<void> {
    const bytes = toBytes(data);
    const socket = this.#socket;
    checkWait(options);
    if (!socket.writable) throw this.#explainFailure();
    let settle: (() => void) | undefined;
    socket.write(bytes, () => settle?.());
    if (socket.writableLength === 0 && socket.writable) return;
    await within(this.#action, options, () => new Promise<void>((resolve) => (settle = resolve)));
    // Node reports a write that was cut short by closing as a success.
    if (socket.errored || this.#closed) throw this.#explainFailure();
  }

  /** @internal As {@link write}, for bytes that are only lent. It returns nothing if they went at once. */
  writeBorrowed(bytes: Uint8Array): Promise<void> | undefined {
    const written = attempt(this.#action, undefined, () => this.#socket.writeNow(bytes));
    return written < bytes.length ? this.write(Buffer.from(bytes.subarray(written))) : undefined;
  }

  /** Writes the data and `\n` in one send. */
  async writeln(data: Bytes = '', options?: WaitOptions): Promise<void> {
    return this.write(Buffer.concat([toBytes(data), toBytes('\n')]), options);
  }

  /** As {@link write}, in UTF-8. */
  async writeText(text: string, options?: WaitOptions): Promise<void> {
    return this.write(encodeUtf8(text), options);
  }

  /** As {@link writeln}, in UTF-8. */
  async writeTextLine(text: string, options?: WaitOptions): Promise<void> {
    return this.writeln(encodeUtf8(text), options);
  }

  /** Waits for earlier writes. Nothing is held back, so a caller who awaits each write never needs it. */
  async flush(options?: WaitOptions): Promise<void> {
    if (this.#socket.writableLength > 0 && this.#socket.writable) await this.write('', options);
  }

  /** Half-closes: after the earlier writes the peer sees the end of its input, and may still answer. */
  async end(options: WaitOptions = {}): Promise<void> {
    const socket = this.#socket;
    if (socket.writableFinished) return;
    await within(this.#action, options, () => new Promise<void>((resolve) => socket.end(() => resolve())));
    if (!socket.writableFinished) throw this.#explainFailure();
  }

  /** Nagle's algorithm gathers small writes into fewer packets. It starts on. */
  setNagle(enable: boolean): void {
    if (this.#socket.destroyed) throw closedError('cannot set TCP_NODELAY');
    // Node skips the call when it believes that nothing changes, and it does not see `setSockOpt`.
    this.#socket.setNoDelay(enable).setNoDelay(!enable);
  }

  /** Delayed acknowledgement, through `TCP_QUICKACK`. Only Linux has it, and may switch it again by itself. */
  setDelayAck(enable: boolean): void {
    applyOptions(this, [delayAckOption(enable)]);
  }

  /** Closes at once. The system still delivers writes that have resolved; calls that are waiting fail. */
  close(): void {
    if (this.#closed) return;
    this.#closed = true;
    this.#socket.destroy();
    this.stopReading();
    this.#onClose?.();
  }

  /** Closes so that the peer gets a reset and not an orderly end. Data on its way may be lost. */
  reset(): void {
    // libuv cannot reset in the middle of a half-close.
    const ending = this.#socket.writableEnded && !this.#socket.writableFinished;
    if (!this.#socket.destroyed && !ending) this.#socket.resetAndDestroy();
    this.close();
  }

  #explainFailure(): SundryError {
    if (this.#closed) return closedError(this.#action);
    const { errored } = this.#socket;
    return errored ? toSundryError(errored, this.#action) : new BrokenPipeError(this.#action);
  }
}
