import { once } from 'node:events';
import { createServer as createHttpServer } from 'node:http';
import { createServer } from 'node:net';
import { onTestFinished } from 'vitest';

/** Listens on loopback until the test ends, and gives the port. */
export async function listen(server) {
  const sockets = new Set();
  server.on('connection', (socket) => sockets.add(socket.on('error', () => {})));
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server.address().port;
}

export async function serveHttp(handler) {
  return `http://127.0.0.1:${await listen(createHttpServer(handler))}`;
}

/** A port that was ours a moment ago, for a server that cannot choose its own or for a refused connection. */
export async function releasedPort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Resolves to what `read` gives once that has stayed the same for a while. */
export async function settled(read) {
  for (let last; ;) {
    await new Promise((resolve) => setTimeout(resolve, 200));
    const now = read();
    if (now && now === last) return now;
    last = now;
  }
}

/** Writes `total` bytes as fast as they are taken, and counts them in `sent.bytes`. */
export async function flood(stream, total, sent = { bytes: 0 }) {
  const block = Buffer.alloc(2 ** 16, 'x');
  for (; sent.bytes < total && !stream.destroyed; sent.bytes += block.length)
    await new Promise((resolve) => stream.write(block, resolve));
  stream.end();
}
