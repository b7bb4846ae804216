import { Agent, type ClientRequest, type IncomingMessage, request as httpRequest } from 'node:http';
import { AbortError, SundryError } from '../../errors/index.js';
import { findUnreportedReset } from '../../net/internal.js';
import { RESPONSE_HEADERS_LIMIT } from '../limits.js';
import { mergeHeaders } from '../request/headers.js';
import type { Header, TransportRequest, TransportResponse } from '../transport.js';
import { BodyQueue } from './body-queue.js';
import type { Link } from './connect.js';
import { toCutShortError, toExchangeError } from './failures.js';
import type { Connection } from './pool.js';
import { findBodySize, pairHeaders, traceHead, upload } from './streams.js';
import type { Tap } from './tap.js';
import { listProxyHeaders, needsTunnel } from './tunnel.js';

function startRequest(request: TransportRequest, agent: Agent): ClientRequest {
  const { url, proxy, body, target } = request;
  const viaProxy = proxy !== undefined && !needsTunnel(request);
  const path = viaProxy ? url.origin + target : target;
  const headers: Header[] = mergeHeaders(
    { Host: url.host, ...Object.fromEntries(viaProxy ? listProxyHeaders(proxy) : []) },
    request.headers,
  );
  if (body)
    headers.push(
      body.size === undefined ? ['Transfer-Encoding', 'chunked'] : ['Content-Length', String(body.size)],
    );

  const outgoing = httpRequest({
    agent,
    path,
    method: request.method,
    setHost: false,
    // Never connected to, since the agent has its socket. An IPv4 address spares it compiling a large IPv6 pattern.
    host: '127.0.0.1',
    maxHeaderSize: RESPONSE_HEADERS_LIMIT.max,
    // Like curl, take bare line feeds and odd bytes in headers. Strictness guards servers and proxies, not clients.
    insecureHTTPParser: true,
  });
  outgoing.maxHeadersCount = 0;
  // Node puts the method in capitals, and adds these headers unless they have been removed.
  outgoing.method = request.method!;
  for (const name of ['Connection', 'Content-Length', 'Transfer-Encoding']) outgoing.removeHeader(name);
  for (const [name, value] of headers) outgoing.appendHeader(name, value);
  traceHead(request, 'sent', `${request.method} ${path} HTTP/1.1`, headers);
  return outgoing;
}

function readHead(
  request: TransportRequest,
  incoming: IncomingMessage,
): Omit<TransportResponse, 'body' | 'close'> {
  const { statusCode: status = 0, statusMessage: statusText, httpVersion } = incoming;
  const headers = pairHeaders(incoming.rawHeaders);
  traceHead(request, 'received', `HTTP/${httpVersion} ${status} ${statusText}`, headers);
  const length = incoming.headers['transfer-encoding'] ? undefined : incoming.headers['content-length'];
  return { status, statusText, httpVersion, headers, size: findBodySize(request, status, length) };
}

function exchange(request: TransportRequest, agent: Agent, tap: Tap | undefined): Promise<TransportResponse> {
  const { url, signal } = request;
  return new Promise((resolve, reject) => {
    const outgoing = startRequest(request, agent);
    let fail = (cause: unknown): void => reject(toExchangeError(cause, url));
    const stop = (cause: unknown): void => {
      fail(cause);
      outgoing.destroy();
    };
    const abort = (): void => stop(new AbortError('aborted'));
    signal.addEventListener('abort', abort);
    outgoing.on('error', (error) => fail(error));
    outgoing.on('close', () => {
      signal.removeEventListener('abort', abort);
      // An answer that switches protocols closes the request with neither a response nor an error.
      reject(toExchangeError({ code: 'ECONNRESET' }, url));
    });
    const uploaded = upload(request.body?.open(signal) ?? [], outgoing).catch(stop);

    outgoing.on('response', (incoming) => {
      const head = readHead(request, incoming);
      const body = new BodyQueue(
        incoming,
        tap && head.size && !request.body ? { tap, size: head.size } : undefined,
      );
      fail = (cause) => {
        if (cause instanceof SundryError) body.finish(cause);
        else if (!incoming.complete) body.finish(toCutShortError(url, body.received, head.size, cause));
      };
      incoming.on('error', fail);
      // A server that accepts an upload early still gets all of it.
      incoming.on('end', () =>
        head.status < 300 ? void uploaded.then(() => body.finish('whole')) : body.finish('whole'),
      );
      if (request.headOnly) body.finish('whole');
      const close = (): void => {
        if (incoming.complete && outgoing.writableEnded) incoming.removeAllListeners('data').resume();
        else outgoing.destroy();
      };
      resolve({ ...head, body, close });
    });
  });
}

export function speakHttp1({ socket, tap }: Link): Connection {
  // An agent of its own looks after the socket between exchanges.
  const agent = Object.assign(new Agent({ keepAlive: true }), { createConnection: () => socket });
  // A body of unknown length ends with the connection, so a reset must not pass for an orderly end.
  socket.prependListener('end', () => {
    const reset = findUnreportedReset(socket);
    if (reset) socket.emit('error', reset);
  });
  return {
    get open() {
      return socket.writable && !socket.readableEnded;
    },
    send(request, onIdle) {
      socket.once('free', onIdle);
      return exchange(request, agent, tap);
    },
    destroy: () => socket.destroy(),
  };
}
