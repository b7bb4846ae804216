import { throwIfAborted } from '../../errors/internal.js';
import { isBrokenConnection } from '../errors.js';
import type { ConnectionInfo, Transport, TransportRequest, TransportResponse } from '../transport.js';
import { openLink } from './connect.js';
import { speakHttp1 } from './http1.js';
import { type Connection, keepConnection, takeConnection } from './pool.js';

const ends = new WeakMap<Connection, ConnectionInfo>();

async function sendOn(
  connection: Connection,
  request: TransportRequest,
  info: ConnectionInfo | undefined,
): Promise<TransportResponse> {
  try {
    throwIfAborted(request.signal);
    return {
      ...(await connection.send(request, () => keepConnection(connection, request))),
      connection: info,
    };
  } catch (error) {
    connection.destroy();
    throw error;
  }
}

async function send(request: TransportRequest): Promise<TransportResponse> {
  // The server may close an idle connection just as it is used, so only what can be sent twice goes on one.
  const kept = /^(GET|HEAD)$/.test(request.method!) && !request.body ? takeConnection(request) : undefined;
  if (kept) {
    request.onTrace?.({ kind: 'info', text: `Using the connection to ${request.url.host} again` });
    try {
      return await sendOn(kept, request, ends.get(kept));
    } catch (error) {
      if (!isBrokenConnection(error)) throw error;
    }
  }

  const link = await openLink(request);
  const connection = link.speaksHttp2
    ? (await import('./http2.js')).speakHttp2(link, request.url)
    : speakHttp1(link);
  ends.set(connection, { ...link.info, lookupTime: 0, connectTime: 0, tlsTime: 0, reused: true });
  return sendOn(connection, request, link.info);
}

/** HTTP and HTTPS on Node's own modules. */
export const httpTransport: Transport = { send };
