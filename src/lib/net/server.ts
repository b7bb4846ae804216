import { throwIfAborted } from '../errors/internal.js';
import { DEFAULT_PORT, type IpAddress, IPV4_LOOPBACK } from './address.js';
import { resolve } from './resolve.js';

export interface ServerOptions {
  /** An address of this machine, or a name for one. Default: 127.0.0.1. */
  host?: string | undefined;
  /** 0 picks a free one. Default: 8000. */
  port?: number | undefined;
  /** Closes the server. */
  signal?: AbortSignal | undefined;
}

export interface RunningServer {
  readonly address: IpAddress;
  /** Resolves when the server and all of its connections have closed. */
  readonly closed: Promise<void>;
  /** Stops listening, cuts the open connections, and returns {@link closed}. */
  close(): Promise<void>;
}

/** Room for thousands of clients that arrive together. The system may allow fewer. */
export const SERVER_BACKLOG = 4096;

export async function findServerAddress(options: ServerOptions): Promise<IpAddress> {
  const { host = IPV4_LOOPBACK, port = DEFAULT_PORT, signal } = options;
  throwIfAborted(signal);
  return (await resolve(host, port, { signal }))[0];
}

/** @param running Settles once the server has ended, by itself or after `stop`. */
export function superviseServer(
  address: IpAddress,
  running: Promise<unknown>,
  stop: () => void,
  signal: AbortSignal | undefined,
): RunningServer {
  signal?.addEventListener('abort', stop);
  if (signal?.aborted) stop();
  const closed = running
    .then(() => {})
    .finally(() => {
      signal?.removeEventListener('abort', stop);
      stop();
    });
  return {
    address,
    closed,
    close() {
      stop();
      return closed;
    },
  };
}
