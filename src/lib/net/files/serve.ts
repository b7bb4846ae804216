import type { IncomingMessage, ServerResponse } from 'node:http';
import { IpAddress, toIpAddress } from '../address.js';
import {
  findServerAddress,
  type RunningServer,
  SERVER_BACKLOG,
  type ServerOptions,
  superviseServer,
} from '../server.js';
import { startListening } from '../tcp/listener.js';

export interface RequestEvent {
  event: 'request';
  peer: IpAddress;
  method: string;
  /** As the client sent it, with its query. */
  path: string;
  status: number;
  /** The length of the response's body. */
  bytes: number;
  /** False when the connection closed before the whole response had gone out. */
  complete: boolean;
}

export interface FileServerOptions extends ServerOptions {
  /** Let pages of any origin read the files. */
  cors?: boolean | undefined;
  /** Answer requests for pages that do not exist with the top `index.html`. */
  spa?: boolean | undefined;
  /** Serve and list names that start with a dot. */
  hidden?: boolean | undefined;
  /** Called as each response ends. */
  onEvent?: ((event: RequestEvent) => void) | undefined;
}

function report(
  request: IncomingMessage,
  response: ServerResponse,
  onEvent: (event: RequestEvent) => void,
): void {
  const { method = '', url: path = '', socket } = request;
  const peer = new IpAddress(socket.remoteAddress ?? socket.localAddress, socket.remotePort ?? 0);
  let complete = false;
  response.on('finish', () => (complete = !socket.destroyed));
  response.on('close', () => {
    const bytes = method === 'HEAD' ? 0 : Number(response.getHeader('Content-Length') ?? 0);
    onEvent({ event: 'request', peer, method, path, status: response.statusCode, bytes, complete });
  });
}

/**
 * Starts an HTTP server for the files in a folder. Nothing outside the folder is served, by path or by link.
 *
 * @example
 * const server = await serveFiles('dist', { port: 0, spa: true });
 * const page = await fetch(`http://${server.address}/`);
 */
export async function serveFiles(folder: string, options: FileServerOptions = {}): Promise<RunningServer> {
  const { onEvent, signal } = options;
  const { createHandler } = await import('./handler.js');
  const server = process.getBuiltinModule('node:http').createServer(await createHandler(folder, options));
  // Without this, Node drops the response to a client that half-closes after its request, as `connect` does.
  Object.assign(server, { httpAllowHalfOpen: true });
  if (onEvent) server.on('request', (request, response) => report(request, response, onEvent));
  await startListening(server, await findServerAddress(options), { backlog: SERVER_BACKLOG });
  // A failed accept concerns one client.
  server.on('error', () => {});
  const running = new Promise((resolve) => server.once('close', resolve));
  const stop = (): void => server.close().closeAllConnections();
  return superviseServer(toIpAddress(server.address()), running, stop, signal);
}
