import {
  type IncomingMessage,
  type Server,
  ServerResponse,
  validateHeaderName,
  validateHeaderValue,
} from 'node:http';
import { IllegalArgumentError } from '../../errors/index.js';
import { IpAddress } from '../address.js';
import { answerFromSite } from './handler.js';
import { HostGuard } from './hosts.js';
import { createListener } from './listener.js';
import type { FileServerOptions, RequestEvent } from './options.js';
import { forward } from './proxy.js';
import { type Overrides, Reply } from './reply.js';
import { findForwarding, type Forwarding, parseRoutes, type Route } from './routes.js';
import { Site } from './site.js';
import { declineUpgrade, forwardWebSocket } from './upgrade.js';

/** A wrong one of these would garble the response. */
const FRAMING = ['content-length', 'content-range', 'transfer-encoding'];

function checkHeaders(headers: NonNullable<FileServerOptions['headers']>): Overrides {
  const overrides = new Map<string, [string, string[]]>();
  for (const [name, given] of Object.entries(headers)) {
    const values = [given].flat();
    try {
      validateHeaderName(name);
      for (const value of values) validateHeaderValue(name, value);
    } catch (cause) {
      throw new IllegalArgumentError(`the header '${name}' holds a character that HTTP does not allow`, {
        cause,
      });
    }
    const key = name.toLowerCase();
    if (FRAMING.includes(key))
      throw new IllegalArgumentError(`the header '${name}' is the server's own to set`);
    overrides.set(key, [name, [...(overrides.get(key)?.[1] ?? []), ...values]]);
  }
  return overrides;
}

function report(reply: Reply, onEvent: (event: RequestEvent) => void): void {
  const { request, response } = reply;
  const { method = '', url: path = '', socket } = request;
  const peer = new IpAddress(socket.remoteAddress ?? socket.localAddress, socket.remotePort ?? 0);
  let finished = false;
  response.on('finish', () => (finished = !socket.destroyed));
  response.on('close', () => {
    const status = response.statusCode;
    onEvent({
      event: 'request',
      peer,
      method,
      path,
      status,
      bytes: reply.bytes,
      complete: finished || status === 101,
    });
  });
}

/** Checks the folder and the options, and returns their server, which is not yet listening. */
export function createFileServer(folder: string, options: FileServerOptions): Server {
  const overrides = checkHeaders(options.headers ?? {});
  const routes = parseRoutes(options.proxy ?? {});
  const fallback = parseRoutes(options.fallback === undefined ? {} : { '/': options.fallback });
  const guard = new HostGuard(options.allowedHosts ?? []);
  const site = new Site(folder, options.hidden ?? false);

  const replyTo = (request: IncomingMessage, response: ServerResponse): Reply => {
    const reply = new Reply(request, response, overrides);
    if (options.onEvent) report(reply, options.onEvent);
    return reply;
  };
  const answer = (reply: Reply): void => {
    const refusal = guard.judge(reply.request);
    if (refusal) return reply.sendStatus(refusal.status, refusal.reason);
    const passOn = (table: readonly Route[]): boolean => {
      const forwarding = findForwarding(table, reply.request.url!);
      if (forwarding) reply.request.pipe(forward(reply, forwarding));
      return forwarding !== undefined;
    };
    if (!passOn(routes)) answerFromSite(reply, site, options, () => passOn(fallback));
  };
  const server = createListener(options.tls, (request, response) => {
    const reply = replyTo(request, response);
    // A pipelined request waits its turn: should the client go first, nothing would tell us to close the file.
    if (response.socket) answer(reply);
    else response.once('socket', () => setImmediate(() => request.socket.destroyed || answer(reply)));
  });
  if (routes.length === 0) return server;
  const findWebSocket = (request: IncomingMessage): Forwarding | undefined =>
    /^websocket$/i.test(request.headers.upgrade ?? '') && !guard.judge(request)
      ? findForwarding(routes, request.url!)
      : undefined;
  Object.assign(server, {
    shouldUpgradeCallback: (request: IncomingMessage) => Boolean(findWebSocket(request)),
  });
  return server.on('upgrade', (request: IncomingMessage, _socket, early: Buffer) => {
    const forwarding = findWebSocket(request);
    if (forwarding) forwardWebSocket(replyTo(request, new ServerResponse(request)), forwarding, early);
    else declineUpgrade(server, request, early);
  });
}
