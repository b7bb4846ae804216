import { once } from 'node:events';
import { appendFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { waitFor } from '../../../src/lib/process/index.js';
import { tempDir } from '../../support/files.js';

async function serve(handler, where = { host: '127.0.0.1', port: 0 }) {
  const server = createServer(handler).listen(where);
  onTestFinished(() => void server.close().closeAllConnections());
  await once(server, 'listening');
  return { server, address: `127.0.0.1:${server.address().port}` };
}

test('a URL is asked until it gives 2xx, whose body need not end', async () => {
  const seen = [];
  const { address } = await serve((request, response) => {
    seen.push(`${request.method} ${request.url} ${request.headers.accept}`);
    if (request.url === '/ok') response.write('more to come');
    else if (seen.length === 1) request.socket.destroy();
    else response.writeHead(seen.length === 2 ? 503 : 302, { location: '/ok' }).end();
  });
  await waitFor(`http://${address}/`, { interval: 1 });
  expect(seen).toEqual(['/', '/', '/', '/ok'].map((path) => `GET ${path} text/html, application/json, */*`));
});

test('other statuses can count, and this machine is never reached through a proxy', async () => {
  const proxied = vi.fn();
  vi.stubEnv('http_proxy', `http://${(await serve(proxied)).address}`);
  onTestFinished(() => void vi.unstubAllEnvs());
  const { address } = await serve((request, response) => response.writeHead(302, { location: '/' }).end());
  await waitFor(`http://${address}/`, { status: [302, 401] });
  expect(proxied).not.toHaveBeenCalled();
});

test.for(['127.0.0.1', '::1'])('localhost is also %s', async (host, context) => {
  const answer = (request, response) => response.end();
  const { server } = await serve(answer, { host, port: 0 }).catch(() => context.skip(`there is no ${host}`));
  const { port } = server.address();
  await expect(
    waitFor([`:${port}`, `http://localhost:${port}`], { timeout: 10_000 }),
  ).resolves.toBeUndefined();
});

test('a timeout gives the last reason for each target, and no secret', async () => {
  const { address } = await serve((request, response) => response.writeHead(503).end());
  const closed = await serve();
  closed.server.close();
  const path = join(tempDir(), 'none');
  const targets = [`http://me:secret@${address}/up?token=secret`, address, closed.address, path];
  await expect(waitFor(targets, { timeout: 1000, interval: 1000 })).rejects.toMatchObject({
    code: 'ETIMEDOUT',
    message:
      `timed out after 1 s: still waiting for http://${address}/up (the status is 503) and ` +
      `${closed.address} (connection refused) and '${path}' (no such file or directory)`,
  });
});

test('a server that never answers is given up, and so is a wait that is aborted', async () => {
  const abort = new AbortController();
  const { address } = await serve((request) => request.url === '/abort' && abort.abort());
  await expect(waitFor(`http://${address}`, { timeout: 0 })).rejects.toThrow(/no answer/);
  await expect(waitFor(`http://${address}/abort`, abort)).rejects.toMatchObject({ code: 'ERR_ABORTED' });
});

test('paths and sockets come and go', async () => {
  const dir = tempDir();
  const [file, path] = [join(dir, 'file'), join(dir, 'socket')];
  const coming = waitFor([file, `unix:${path}`], { interval: 1 });
  writeFileSync(file, '');
  const { server } = await serve(undefined, { path });
  await coming;
  await expect(waitFor(file, { gone: true, timeout: 0 })).rejects.toThrow(/still there/);
  const going = waitFor([file, `unix:${path}`], { gone: true, interval: 1 });
  rmSync(file);
  server.close();
  await going;
});

test('a file that is still growing has not settled', async () => {
  const file = join(tempDir({ file: '' }), 'file');
  const writer = setInterval(() => readFileSync(file).length < 20 && appendFileSync(file, 'x'), 2);
  await waitFor(file, { settle: 20, interval: 1 }).finally(() => clearInterval(writer));
  expect(readFileSync(file)).toHaveLength(20);
});

test.for(['', ':0', 'localhost:70000', 'localhost:3000/health', 'postgres://db/app', 'http://'])(
  '%j is refused at once',
  (target) => expect(waitFor(target)).rejects.toMatchObject({ code: 'ERR_ILLEGAL_ARGUMENT' }),
);
