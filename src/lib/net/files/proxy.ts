import { type ClientRequest, type IncomingMessage, request as requestHttp } from 'node:http';
import { LimitError, toSundryError } from '../../errors/index.js';
import { errorCodeOf } from '../../errors/internal.js';
import { PROXIED_HEADERS_LIMIT } from '../limits.js';
import { outliveWriteFailure } from '../tcp/write-failure.js';
import { type Headers, type Reply, withOverrides } from './reply.js';
import { type Forwarding, mapLocation } from './routes.js';

/** These concern one connection, and are not passed on. Node frames each message for itself. */
const HOP_BY_HOP = [
  'connection',
  'keep-alive',
  'proxy-authorization',
  'proxy-connection',
  'te',
  'trailer',
  'upgrade',
];

/** How long a client that has closed its side may still wait for the next bytes of its answer. */
const HALF_CLOSED_PATIENCE = 1000;

function endToEndHeaders({ headers }: IncomingMessage): Headers {
  const named = (headers.connection ?? '').toLowerCase().split(/\s*,\s*/);
  const isKept = (name: string): boolean =>
    name === 'content-length' ||
    name === 'transfer-encoding' ||
    !(HOP_BY_HOP.includes(name) || named.includes(name));
  return Object.fromEntries(Object.entries(headers).filter(([name]) => isKept(name))) as Headers;
}

function relayResponse(reply: Reply, { route }: Forwarding, answer: IncomingMessage): void {
  const headers = endToEndHeaders(answer);
  if (answer.headers['transfer-encoding'] === 'chunked') delete headers['transfer-encoding'];
  if (answer.headers.location) headers.location = mapLocation(route, answer.headers.location);
  // An event stream's head must not wait for its first event.
  reply.response.writeHead(answer.statusCode!, withOverrides(headers, reply.overrides)).flushHeaders();
  answer.on('data', (chunk: Buffer) => (reply.bytes += chunk.length));
  answer.on('error', () => reply.response.destroy());
  answer.on('end', () => reply.response.addTrailers(answer.trailers));
  answer.pipe(reply.response);
}

/** A client that has left looks like one that has only half-closed, until something is written to it. */
function endWithClient({ request: { socket }, response }: Reply): void {
  const watch = (): void => void socket.setTimeout(HALF_CLOSED_PATIENCE, () => socket.destroy());
  if (socket.readableEnded) watch();
  else socket.once('end', watch);
  response.on('close', () => socket.off('end', watch));
}

/** Passes a request on, and its response back. The caller sends the request's body. */
export function forward(reply: Reply, forwarding: Forwarding, extraHeaders: Headers = {}): ClientRequest {
  const { request, response } = reply;
  const { server } = forwarding.route;
  const headers = {
    ...endToEndHeaders(request),
    host: server.host,
    'x-forwarded-for': request.socket.remoteAddress ?? '',
    'x-forwarded-host': request.headers.host ?? '',
    'x-forwarded-proto': 'encrypted' in request.socket ? 'https' : 'http',
    ...extraHeaders,
  };
  const send = server.protocol === 'https:' ? process.getBuiltinModule('node:https').request : requestHttp;
  // A connection each: a development server restarts often, and a kept one would then fail its next request.
  const outgoing = send(server, {
    method: request.method,
    path: forwarding.path,
    headers,
    agent: false,
    maxHeaderSize: PROXIED_HEADERS_LIMIT.max,
  });
  outgoing.on('socket', (socket) => outliveWriteFailure(socket));
  const fail = (error: unknown): void => {
    if (response.writableEnded) return;
    const overLimit = errorCodeOf(error) === 'HPE_HEADER_OVERFLOW';
    const { message } = overLimit
      ? new LimitError(PROXIED_HEADERS_LIMIT)
      : toSundryError(error, 'cannot reach', server.origin);
    reply.sendStatus(502, message);
  };
  outgoing.on('error', fail);
  outgoing.on('response', (answer) => {
    try {
      relayResponse(reply, forwarding, answer);
    } catch (error) {
      fail(error);
    }
  });
  response.on('close', () => {
    outgoing.destroy();
    // The rest of an upload that was answered early is dropped, so that the client gets to read that answer.
    request.unpipe(outgoing).resume();
  });
  endWithClient(reply);
  return outgoing;
}
