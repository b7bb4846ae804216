import type { Socket } from 'node:dgram';
import { once } from 'node:events';
import { closeSync } from 'node:fs';
import { IllegalArgumentError, SystemError } from '../../errors/index.js';
import { checkLimit } from '../../errors/internal.js';
import { IpAddress, type IpFamily, IPV4_ANY, IPV6_ANY, toIpAddress } from '../address.js';
import { toBindError } from '../bind-error.js';
import { type Bytes, toBytes } from '../bytes.js';
import { checkInteger, closedError } from '../check.js';
import { descriptorOf } from '../handle.js';
import { DATAGRAM_LIMIT } from '../limits.js';
import { bindRawSocket, openRawSocket } from '../options/raw-socket.js';
import { applyOptions, getSockOpt, reuseAddressOption } from '../options/sockopt.js';
import { Waiters, type WaitOptions, within } from '../wait.js';
import { type Datagram, Inbox } from './inbox.js';

export interface BindOptions {
  /** Share the address with other sockets that allow it. Default: true. */
  reuseAddress?: boolean | undefined;
}

export interface ReceiveOptions extends WaitOptions {
  /** Leave the datagram for the next call, as `MSG_PEEK` does. */
  peek?: boolean | undefined;
}

const BURST_BYTES = 4 * 2 ** 20;

/**
 * A UDP socket. Unless it is bound first, it takes a free port when it first sends, receives or connects.
 *
 * @example
 * const socket = new UdpSocket();
 * await socket.send('ping', new IpAddress('127.0.0.1', 8000));
 * const reply = await socket.recv(512, { timeout: 1000 });
 */
export class UdpSocket {
  readonly family: IpFamily;
  readonly #inbox = new Inbox();
  readonly #waiters = new Waiters();
  #binding: Promise<Socket> | undefined;
  #socket: Socket | undefined;
  /** Made when the descriptor is wanted before binding, where Node would have none yet. */
  #rawFd: number | undefined;
  #peer: IpAddress | undefined;
  /** A refusal that the next receive reports. */
  #failure: Error | undefined;
  #closed = false;

  constructor(family: IpFamily = 'ipv4') {
    if (!['ipv4', 'ipv6'].includes(family)) throw new IllegalArgumentError(`unknown IP family '${family}'`);
    this.family = family;
  }

  /** The descriptor, which stays the socket's to close. */
  get fd(): number {
    if (this.#closed) throw closedError('cannot get the descriptor');
    if (this.#socket) return descriptorOf(this.#socket);
    if (this.#binding) throw new SystemError('cannot get the descriptor while binding', { code: 'EAGAIN' });
    return (this.#rawFd ??= openRawSocket(this.family, 'udp'));
  }

  get closed(): boolean {
    return this.#closed;
  }

  /** The wildcard host and port 0 until the socket is bound. */
  get localAddress(): IpAddress {
    if (this.#closed) throw closedError('cannot get the local address');
    if (this.#socket) return toIpAddress(this.#socket.address());
    return new IpAddress(this.family === 'ipv4' ? IPV4_ANY : IPV6_ANY, 0);
  }

  /** Takes an address. A socket can be bound once. */
  async bind(address: IpAddress, { reuseAddress = true }: BindOptions = {}): Promise<void> {
    const action = `cannot bind to ${address.toString()}`;
    this.#check(address, action);
    if (this.#binding)
      throw new SystemError(action, { code: 'EINVAL', reason: 'the socket is already bound' });
    await (this.#binding = this.#open(address, reuseAddress));
  }

  /** Hears only this peer from now on, and makes it the default for {@link send}. Refusals are then reported. */
  async connect(address: IpAddress): Promise<void> {
    const action = `cannot connect to ${address.toString()}`;
    this.#check(address, action);
    checkInteger(address.port, 'port', 1);
    await within(action, {}, async () => {
      const socket = await this.#bound();
      if (this.#peer) socket.disconnect();
      this.#peer = undefined;
      await new Promise<void>((resolve, reject) => {
        socket.connect(address.port, address.host, (error?: Error) => (error ? reject(error) : resolve()));
      });
      this.#peer = address;
    });
  }

  /** Sends one datagram and returns its length. */
  async send(data: Bytes, address = this.#peer, options: WaitOptions = {}): Promise<number> {
    if (!address)
      throw new IllegalArgumentError('a socket that is not connected needs an address to send to');
    const action = `cannot send to ${address.toString()}`;
    this.#check(address, action);
    checkInteger(address.port, 'port', 1);
    if (this.#peer?.equals(address) === false) throw new SystemError(action, { code: 'EISCONN' });
    const bytes = toBytes(data);
    checkLimit(DATAGRAM_LIMIT, bytes.length, action);
    return within(action, options, async () => {
      const socket = await this.#bound();
      return new Promise((resolve, reject) => {
        const settle = (error: Error | null): void => (error ? reject(error) : resolve(bytes.length));
        if (this.#peer) socket.send(bytes, settle);
        else socket.send(bytes, address.port, address.host, settle);
      });
    });
  }

  /** The next datagram and its sender. What goes beyond `maxLength` bytes is discarded. */
  async recvfrom(maxLength = Infinity, options: ReceiveOptions = {}): Promise<Datagram> {
    if (maxLength !== Infinity) checkInteger(maxLength, 'length');
    const action = this.#peer ? `cannot receive from ${this.#peer.toString()}` : 'cannot receive a datagram';
    if (!this.#socket && !this.#closed) await this.#bound();
    const { data, address } = await this.#waiters.wait(action, options, () => {
      if (this.#closed) throw closedError(action);
      const failure = this.#failure;
      if (this.#inbox.first || !failure) return options.peek ? this.#inbox.first : this.#inbox.shift();
      this.#failure = undefined;
      throw failure;
    });
    return { data: data.subarray(0, maxLength), address };
  }

  /** As {@link recvfrom}, without the sender. */
  async recv(maxLength?: number, options?: ReceiveOptions): Promise<Buffer> {
    return (await this.recvfrom(maxLength, options)).data;
  }

  /** @internal Takes the datagrams that have arrived and not been read. */
  drain(): Datagram[] {
    return this.#inbox.drain();
  }

  /** @internal Asks the system for room for a burst, which it would otherwise drop before we get to read. */
  widen(): void {
    try {
      this.#socket?.setRecvBufferSize(BURST_BYTES);
    } catch {
      // Linux grants what it can, and others refuse. The usual size still works.
    }
  }

  close(): void {
    if (this.#closed) return;
    this.#closed = true;
    this.#socket?.close();
    if (this.#rawFd !== undefined) closeSync(this.#rawFd);
    this.#waiters.wake();
  }

  #check({ host, port }: IpAddress, action: string): void {
    if (this.#closed) throw closedError(action);
    new IpAddress(host, port, this.family);
  }

  #bound(): Promise<Socket> {
    return (this.#binding ??= this.#open(this.localAddress, false));
  }

  async #open(address: IpAddress, reuseAddress: boolean): Promise<Socket> {
    const { createSocket } = process.getBuiltinModule('node:dgram');
    const socket = createSocket({ type: this.family === 'ipv4' ? 'udp4' : 'udp6', reuseAddr: reuseAddress });
    socket.on('message', (data, sender) => {
      this.#inbox.push({ data, address: toIpAddress(sender) });
      this.#waiters.wake();
    });
    try {
      const listening = once(socket, 'listening');
      if (this.#rawFd === undefined)
        socket.bind({ address: address.host, port: address.port, exclusive: true });
      else this.#adopt(socket, this.#rawFd, address, reuseAddress);
      await listening;
      if (this.#closed) throw closedError(`cannot bind to ${address.toString()}`);
    } catch (error) {
      socket.close();
      // Yields first, since the caller has yet to store the promise that this clears.
      await Promise.resolve();
      this.#binding = undefined;
      throw toBindError(error, address);
    }
    socket.on('error', (error) => {
      this.#failure = error;
      this.#waiters.wake();
    });
    return (this.#socket = socket);
  }

  #adopt(socket: Socket, fd: number, address: IpAddress, reuseAddress: boolean): void {
    const reuse = [
      reuseAddressOption(reuseAddress || getSockOpt({ fd }, 'SOL_SOCKET', 'SO_REUSEADDR') !== 0),
    ];
    applyOptions({ fd }, reuse);
    bindRawSocket(fd, address);
    socket.bind({ fd, exclusive: true });
    this.#rawFd = undefined;
    // libuv turns reuse on for every descriptor that it is given.
    applyOptions({ fd }, reuse);
  }
}
