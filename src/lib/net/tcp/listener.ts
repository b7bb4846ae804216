import { once } from 'node:events';
import { closeSync } from 'node:fs';
import { Server, type Socket } from 'node:net';
import { IpAddress, toIpAddress } from '../address.js';
import { toBindError } from '../bind-error.js';
import { checkInteger, closedError } from '../check.js';
import { descriptorOf } from '../handle.js';
import { bindRawSocket, openRawSocket } from '../options/raw-socket.js';
import {
  applyOptions,
  delayAckOption,
  reuseAddressOption,
  setSockOpt,
  type SocketOption,
} from '../options/sockopt.js';
import { Waiters, type WaitOptions } from '../wait.js';
import { TcpConnection } from './connection.js';

export const DEFAULT_BACKLOG = 128;
export const HIGHEST_BACKLOG = 65_535;

export interface ListenOptions {
  /** Take a port that closed connections still hold. Default: true. */
  reuseAddress?: boolean | undefined;
  /** How many connections may wait for `accept`; further ones are reset. Default: {@link DEFAULT_BACKLOG}. */
  backlog?: number | undefined;
  /** Set before the socket is bound. Accepted connections inherit them. */
  socketOptions?: readonly SocketOption[] | undefined;
}

/** A socket that accepts TCP connections, from {@link listen}. */
export class TcpListener implements AsyncIterable<TcpConnection> {
  /** With the port that the system chose, where 0 was asked for. */
  readonly localAddress: IpAddress;
  readonly #server: Server;
  readonly #action: string;
  readonly #waiters = new Waiters();
  /** Node takes every connection from the system at once, so the backlog is kept here. */
  readonly #pending: { socket: Socket; peer: IpAddress }[] = [];
  readonly #connections = new Set<TcpConnection>();
  /** The system does not pass `TCP_QUICKACK` on to accepted connections. */
  #uninherited: readonly SocketOption[];

  /** @internal */
  constructor(server: Server, backlog: number, options: readonly SocketOption[]) {
    this.localAddress = toIpAddress(server.address());
    this.#server = server;
    this.#action = `cannot accept on ${this.localAddress.toString()}`;
    this.#uninherited = options.filter(({ name }) => name === 'TCP_QUICKACK');
    // A failed accept concerns one client, which has been turned away; the listener goes on.
    server.on('error', () => {});
    server.on('connection', (socket) => {
      socket.on('error', () => {});
      // A client that has already reset has no address.
      const { remoteAddress, remotePort } = socket;
      const full = this.#waiters.isEmpty && this.#pending.length >= backlog;
      if (remoteAddress === undefined || full) return void socket.resetAndDestroy();
      this.#pending.push({ socket, peer: new IpAddress(remoteAddress, remotePort) });
      this.#waiters.wake();
    });
  }

  /** The descriptor, which stays the listener's to close. */
  get fd(): number {
    return descriptorOf(this.#server);
  }

  get closed(): boolean {
    return !this.#server.listening;
  }

  /** The connections that were accepted and have not been closed, oldest first. */
  get connections(): TcpConnection[] {
    return [...this.#connections];
  }

  accept(options: WaitOptions = {}): Promise<TcpConnection> {
    return this.#waiters.wait(this.#action, options, () => {
      if (this.closed) throw closedError(this.#action);
      const next = this.#pending.shift();
      return next && this.#adopt(next.socket, next.peer);
    });
  }

  /** Accepts connections until the listener is closed. */
  async *[Symbol.asyncIterator](): AsyncGenerator<TcpConnection, void> {
    try {
      for (;;) yield await this.accept();
    } catch (error) {
      if (!this.closed) throw error;
    }
  }

  /** As {@link TcpConnection.setNagle}, for the connections that arrive from now on. */
  setNagle(enable: boolean): void {
    setSockOpt(this, 'IPPROTO_TCP', 'TCP_NODELAY', Number(!enable));
  }

  /** As {@link TcpConnection.setDelayAck}, for the connections that are accepted from now on. */
  setDelayAck(enable: boolean): void {
    const options = [delayAckOption(enable)];
    applyOptions(this, options);
    this.#uninherited = options;
  }

  /** Frees the port and resets the clients that were not accepted. Accepted connections stay open. */
  close(): void {
    if (this.closed) return;
    this.#server.close();
    for (const { socket } of this.#pending.splice(0)) socket.resetAndDestroy();
    this.#waiters.wake();
  }

  #adopt(socket: Socket, peer: IpAddress): TcpConnection {
    const connection: TcpConnection = new TcpConnection(socket, peer, () =>
      this.#connections.delete(connection),
    );
    this.#connections.add(connection);
    applyOptions(connection, this.#uninherited);
    return connection;
  }
}

function bindWithOptions(address: IpAddress, options: readonly SocketOption[]): number {
  const fd = openRawSocket(address.family, 'tcp');
  try {
    applyOptions({ fd }, options);
    bindRawSocket(fd, address);
    return fd;
  } catch (error) {
    closeSync(fd);
    throw error;
  }
}

/** Has one of Node's servers listen. */
export async function startListening(
  server: Server,
  address: IpAddress,
  { reuseAddress = true, backlog = DEFAULT_BACKLOG, socketOptions = [] }: ListenOptions,
): Promise<void> {
  checkInteger(backlog, 'backlog', 0, HIGHEST_BACKLOG);
  try {
    if (reuseAddress && socketOptions.length === 0) {
      server.listen({ host: address.host, port: address.port, backlog, exclusive: true });
    } else {
      const fd = bindWithOptions(address, [reuseAddressOption(reuseAddress), ...socketOptions]);
      server.listen({ fd, exclusive: true }, backlog);
    }
    await once(server, 'listening');
  } catch (error) {
    throw toBindError(error, address);
  }
}

/**
 * Listens for TCP connections.
 *
 * @example
 * const listener = await listen(new IpAddress('127.0.0.1', 0));
 * for await (const connection of listener) void greet(connection);
 */
export async function listen(address = new IpAddress(), options: ListenOptions = {}): Promise<TcpListener> {
  const server = new Server({ pauseOnConnect: true, allowHalfOpen: true });
  await startListening(server, address, options);
  return new TcpListener(server, options.backlog ?? DEFAULT_BACKLOG, options.socketOptions ?? []);
}
