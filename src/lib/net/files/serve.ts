import type { Socket } from 'node:net';
import { toIpAddress } from '../address.js';
import { findServerAddress, type RunningServer, SERVER_BACKLOG, superviseServer } from '../server.js';
import { startListening } from '../tcp/listener.js';
import type { FileServerOptions } from './options.js';

/**
 * Starts an HTTP server for the files in a folder. Nothing outside the folder is served, by path or by link.
 *
 * @example
 * const server = await serveFiles('dist', { port: 0, spa: true });
 * const page = await fetch(`http://${server.address}/`);
 */
export async function serveFiles(folder: string, options: FileServerOptions = {}): Promise<RunningServer> {
  const { createFileServer } = await import('./server.js');
  const address = await findServerAddress(options);
  const onLoopback = /^(::1$|(::ffff:)?127\.)/i.test(address.host);
  // Where other machines are let in, the server cannot know the names that they have for it.
  const ownName = onLoopback ? (options.host ?? '').replace(/.*:.*/, '') : '*';
  const allowedHosts = [ownName, ...(options.allowedHosts ?? [])].filter(Boolean);
  const server = createFileServer(folder, { ...options, allowedHosts });
  // Node's own list leaves out WebSockets, and clients that have yet to finish their TLS handshake.
  const sockets = new Set<Socket>();
  server.on('connection', (socket: Socket) => {
    if (!sockets.has(socket)) sockets.add(socket.on('close', () => sockets.delete(socket)));
  });
  await startListening(server, address, { backlog: SERVER_BACKLOG });
  // A failed accept concerns one client.
  server.on('error', () => {});
  const running = new Promise((resolve) => server.once('close', resolve));
  const stop = (): void => {
    server.close();
    for (const socket of sockets) socket.destroy();
  };
  return superviseServer(toIpAddress(server.address()), running, stop, options.signal);
}
