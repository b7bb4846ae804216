import { type IncomingMessage, request as httpRequest } from 'node:http';
import type { Socket } from 'node:net';
import { abortable } from '../../io/index.js';
import { CurlCode, TransferError } from '../errors.js';
import { encodeBasicAuth } from '../request/headers.js';
import { percentDecode, portOf } from '../request/url.js';
import type { Header, TransportRequest } from '../transport.js';
import { describeCause } from './failures.js';

export function needsTunnel({ url, proxy, proxyTunnel }: TransportRequest): boolean {
  return proxy !== undefined && (proxyTunnel || url.protocol === 'https:');
}

export function listProxyHeaders({ username, password }: URL): Header[] {
  if (!username && !password) return [];
  return [
    [
      'Proxy-Authorization',
      encodeBasicAuth({ username: percentDecode(username), password: percentDecode(password) }),
    ],
  ];
}

/**
 * Has the proxy at the other end of `socket` connect it to the server. The proxy agent packages hide the socket,
 * which HTTP/2 needs, and pass a proxy's refusal off as the server's answer.
 */
export async function openTunnel(
  socket: Socket,
  { url, proxy, onTrace }: TransportRequest,
  signal: AbortSignal,
): Promise<void> {
  const authority = `${url.hostname}:${portOf(url)}`;
  const headers = {
    Host: authority,
    ...Object.fromEntries(listProxyHeaders(proxy!)),
    Connection: 'keep-alive',
  };
  const fail = (reason: string, cause?: unknown): never => {
    socket.destroy();
    throw new TransferError(
      CurlCode.receiveFailed,
      `the proxy '${proxy!.host}' did not connect to '${authority}': ${reason}`,
      { cause },
    );
  };
  onTrace?.({ kind: 'sent', text: `CONNECT ${authority} HTTP/1.1` });
  const answered = new Promise<IncomingMessage>((resolve, reject) => {
    httpRequest({ method: 'CONNECT', path: authority, headers, createConnection: () => socket })
      .on('connect', resolve)
      .on('error', reject)
      .end();
  });
  const { httpVersion, statusCode, statusMessage } = await abortable(answered, signal).catch((cause) =>
    fail(describeCause(cause), cause),
  );
  onTrace?.({ kind: 'received', text: `HTTP/${httpVersion} ${statusCode} ${statusMessage}` });
  if (statusCode! < 200 || statusCode! >= 300) fail(`it answered ${statusCode} ${statusMessage}`);
}
