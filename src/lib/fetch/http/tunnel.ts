import type { Socket } from 'node:net';
import { abortable } from '../../io/index.js';
import { CurlCode, TransferError } from '../errors.js';
import { findEndpoint } from '../request/endpoint.js';
import { encodeBasicAuth } from '../request/headers.js';
import { percentDecode, portOf } from '../request/url.js';
import type { Header, TransportRequest } from '../transport.js';
import { describeCause } from './failures.js';
import { type Head, HeadReader } from './head-reader.js';

export function needsTunnel(request: TransportRequest): boolean {
  const { url, proxy, proxyTunnel } = request;
  return proxy !== undefined && (proxyTunnel || url.protocol === 'https:' || findEndpoint(request) !== url);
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

/** Nothing follows the answer until we speak again, so the socket is left with no byte unread. */
function readAnswer(socket: Socket, proxy: URL): Promise<Head> {
  const reader = new HeadReader(proxy);
  let take!: (chunk: Buffer) => void;
  return new Promise<Head>((resolve, reject: (error: Error) => void) => {
    take = (chunk) => {
      try {
        const found = reader.push(chunk);
        if (found) resolve(found.head);
      } catch (error) {
        reject(error as Error);
      }
    };
    socket.on('data', take).on('error', reject);
    socket.once('end', () => reject(new Error('it closed the connection')));
  }).finally(() => socket.off('data', take));
}

/**
 * Has the proxy at the other end of `socket` connect it to the server. The proxy agent packages hide the socket,
 * which HTTP/2 needs, and pass a proxy's refusal off as the server's answer.
 */
export async function openTunnel(
  socket: Socket,
  request: TransportRequest,
  signal: AbortSignal,
): Promise<void> {
  const { proxy, onTrace } = request;
  const endpoint = findEndpoint(request);
  const authority = `${endpoint.hostname}:${portOf(endpoint)}`;
  const fail = (reason: string, cause?: unknown): never => {
    socket.destroy();
    throw new TransferError(
      CurlCode.receiveFailed,
      `the proxy '${proxy!.host}' did not connect to '${authority}': ${reason}`,
      { cause },
    );
  };
  const line = `CONNECT ${authority} HTTP/1.1`;
  const headers = [['Host', authority], ...listProxyHeaders(proxy!), ['Connection', 'keep-alive']];
  onTrace?.({ kind: 'sent', text: line });
  socket.write([line, ...headers.map((header) => header.join(': ')), '', ''].join('\r\n'));
  const { httpVersion, status, statusText } = await abortable(readAnswer(socket, proxy!), signal).catch(
    (cause) => fail(describeCause(cause), cause),
  );
  onTrace?.({ kind: 'received', text: `HTTP/${httpVersion} ${status} ${statusText}` });
  if (status < 200 || status >= 300) fail(`it answered ${status} ${statusText}`);
}
