import type { TransportRequest, TransportResponse } from '../transport.js';

/** Servers drop idle connections after a few seconds. */
const IDLE_TIME = 4000;

/** A connection that carries one exchange at a time. While idle, it does not keep the process alive. */
export interface Connection {
  readonly open: boolean;
  /** Calls `onIdle` when the exchange is over, if the connection can carry another. */
  send(request: TransportRequest, onIdle: () => void): Promise<TransportResponse>;
  destroy(): void;
}

const idle = new Map<Connection, { key: string; lookup: unknown; timer: NodeJS.Timeout }>();

/** Everything that went into making a connection. */
function keyOf({
  url,
  proxy,
  proxyTunnel,
  tls,
  httpVersion,
  family,
  resolve,
  connectTo,
  unixSocket,
}: TransportRequest): string {
  return JSON.stringify([
    url.origin,
    proxy,
    proxyTunnel,
    tls,
    httpVersion,
    family,
    resolve,
    connectTo,
    unixSocket,
  ]);
}

export function keepConnection(connection: Connection, request: TransportRequest): void {
  const timer = setTimeout(() => {
    idle.delete(connection);
    connection.destroy();
  }, IDLE_TIME).unref();
  idle.set(connection, { key: keyOf(request), lookup: request.lookup, timer });
}

export function takeConnection(request: TransportRequest): Connection | undefined {
  const wanted = keyOf(request);
  for (const [connection, { key, lookup, timer }] of idle) {
    if (key !== wanted || lookup !== request.lookup || !connection.open) continue;
    clearTimeout(timer);
    idle.delete(connection);
    return connection;
  }
  return undefined;
}
