import type { IncomingMessage, Server } from 'node:http';
import type { Socket } from 'node:net';
import { forward } from './proxy.js';
import type { Reply } from './reply.js';
import type { Forwarding } from './routes.js';

function headOf(firstLine: string, { rawHeaders }: IncomingMessage, without = ''): Buffer {
  let text = `${firstLine}\r\n`;
  for (let at = 0; at < rawHeaders.length; at += 2)
    if (rawHeaders[at]!.toLowerCase() !== without) text += `${rawHeaders[at]}: ${rawHeaders[at + 1]}\r\n`;
  return Buffer.from(`${text}\r\n`, 'latin1');
}

/**
 * Has a request that offers another protocol read again as one that does not. Once a server takes upgrades, a
 * Node without `shouldUpgradeCallback` hands it every such request, and `curl --http2` makes one for any file.
 */
export function declineUpgrade(server: Server, request: IncomingMessage, early: Buffer): void {
  const { socket, method, url, httpVersion } = request;
  socket.unshift(Buffer.concat([headOf(`${method} ${url} HTTP/${httpVersion}`, request, 'upgrade'), early]));
  server.emit('encrypted' in socket ? 'secureConnection' : 'connection', socket);
}

function join(from: Socket, to: Socket): void {
  from.on('error', () => {});
  from.on('close', () => to.destroySoon());
  from.pipe(to);
}

/** Joins a WebSocket to the other server. `early` is what the client has sent beyond its request. */
export function forwardWebSocket(reply: Reply, forwarding: Forwarding, early: Buffer): void {
  const { request, response } = reply;
  const client = request.socket.on('error', () => {});
  // If the other server declines, its response is the last on this connection.
  response.shouldKeepAlive = false;
  response.assignSocket(client);
  response.on('finish', () => client.destroySoon());
  const outgoing = forward(reply, forwarding, { connection: 'Upgrade', upgrade: request.headers.upgrade! });
  outgoing.on('upgrade', (answer, upstream, upstreamEarly) => {
    response.statusCode = 101;
    client.write(Buffer.concat([headOf('HTTP/1.1 101 Switching Protocols', answer), upstreamEarly]));
    upstream.write(early);
    join(client, upstream);
    join(upstream, client);
  });
  outgoing.end();
}
