import { once } from 'node:events';
import { Socket } from 'node:net';
import { IllegalArgumentError } from '../../errors/index.js';
import { IpAddress, type IpFamily, joinHostPort } from '../address.js';
import { resolve, tryEach } from '../resolve.js';
import { retry, type RetryOptions } from '../retry.js';
import { within } from '../wait.js';
import { TcpConnection } from './connection.js';

/** `timeout` holds for the name's look-up and then for each address in turn. */
export interface ConnectOptions extends RetryOptions {
  /** Only addresses of this family. Default: both. */
  family?: IpFamily | undefined;
  /** Binds our end to this address first. Port 0 picks one. */
  localAddress?: IpAddress | undefined;
}

async function open(address: IpAddress, action: string, options: ConnectOptions): Promise<TcpConnection> {
  const { host, port } = address;
  const { localAddress: local } = options;
  const socket = new Socket({ allowHalfOpen: true }).pause();
  try {
    return await within(action, options, async () => {
      await once(
        socket.connect({ host, port, localAddress: local?.host, localPort: local?.port }),
        'connect',
      );
      // With nothing listening, the system may pick the very port as our own and join the socket to itself.
      if (!local && socket.localPort === port && socket.localAddress === socket.remoteAddress) {
        socket.resetAndDestroy();
        throw Object.assign(new Error(), { code: 'ECONNREFUSED' });
      }
      return new TcpConnection(socket, address);
    });
  } catch (error) {
    socket.destroy();
    throw error;
  }
}

/**
 * Opens a TCP connection to an address, to a port on this machine, or to a host's port or named service.
 *
 * @example
 * const connection = await connect('localhost', 5432, { timeout: 1000, retryFor: 30_000 });
 */
export function connect(target: IpAddress | number, options?: ConnectOptions): Promise<TcpConnection>;
export function connect(
  host: string,
  service: number | string,
  options?: ConnectOptions,
): Promise<TcpConnection>;
export async function connect(
  target: IpAddress | number | string,
  second?: ConnectOptions | number | string,
  options: ConnectOptions = {},
): Promise<TcpConnection> {
  if (typeof target === 'number') return connect('localhost', target, second as ConnectOptions);
  if (target instanceof IpAddress) return connect(target.host, target.port, second as ConnectOptions);
  if (typeof second !== 'number' && typeof second !== 'string') {
    throw new IllegalArgumentError(`the host '${target}' needs a port or the name of a service`);
  }
  const { localAddress, family = localAddress?.family, signal } = options;
  const action = `cannot connect to ${joinHostPort(target, second)}`;
  return retry(options, async (timeout) => {
    const addresses = await resolve(target, second, { family, timeout, signal });
    return tryEach(addresses, signal, (address) => open(address, action, { localAddress, timeout, signal }));
  });
}
