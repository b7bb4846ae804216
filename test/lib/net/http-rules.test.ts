import { once } from 'node:events';
import { renameSync, utimesSync, writeFileSync } from 'node:fs';
import { createServer, get } from 'node:http';
import { createServer as createTcpServer } from 'node:net';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { openUrlReader } from '../../../src/lib/fetch/index.js';
import { serveFiles } from '../../../src/lib/net/index.js';
import { tempDir } from '../../support/files.js';
import { listen } from '../../support/protocols/loopback.js';
import { openClient, readAll } from '../../support/sockets.js';

async function serve(files, options) {
  const dir = tempDir(files);
  const server = await serveFiles(dir, { port: 0, ...options });
  onTestFinished(() => server.close());
  const ask = async (line, ...headers) => {
    const client = await openClient(server.address);
    const host = headers.some((header) => header.startsWith('Host')) ? [] : ['Host: localhost'];
    await client.write([`${line} HTTP/1.1`, ...host, ...headers, 'Connection: close', '', ''].join('\r\n'));
    const text = (await readAll(client)).toString('latin1');
    return {
      status: Number(text.split(' ')[1]),
      text,
      header: (name) => new RegExp(`^${name}: (.*)`, 'im').exec(text)?.[1],
    };
  };
  return { dir, ask, address: server.address, url: `http://${server.address}` };
}

const serveBeside = async (api) =>
  serve({ f: 'x' }, { proxy: { '/api': `http://127.0.0.1:${await listen(api)}` } });

describe('on loopback, the Host', () => {
  test.for([
    ['localhost:80', 200],
    ['App.LOCALHOST.', 200],
    ['192.0.2.1', 200],
    ['[::1]:8000', 200],
    [hostname(), 200],
    ['one.test', 200],
    ['a.b.below.test:1', 200],
    ['sub.one.test', 403],
    ['notbelow.test', 403],
    ['localhost.other.test', 403],
    ['127.0.0.1.other.test', 403],
    ['other.test@localhost', 400],
  ])('%s gets %i', async ([host, status]) => {
    const { ask } = await serve({ f: 'x' }, { allowedHosts: ['one.test', '.below.test'] });
    expect((await ask('GET /f', `Host: ${host}`)).status).toBe(status);
  });

  test('is judged for the proxy, a WebSocket and a whole URL, and may not be given twice', async () => {
    const seen = [];
    const { ask } = await serveBeside(createTcpServer((socket) => seen.push(socket.destroy())));
    expect(await ask('GET /api', 'Host: other.test')).toMatchObject({
      status: 403,
      text: expect.stringContaining('--allow-host'),
    });
    expect(
      (await ask('GET /api', 'Host: other.test', 'Connection: Upgrade', 'Upgrade: websocket')).status,
    ).toBe(403);
    expect((await ask('GET http://other.test/f')).status).toBe(403);
    expect((await ask('GET /f', 'Host: localhost', 'Host: localhost')).status).toBe(400);
    expect(seen).toEqual([]);
  });

  test('may be any with *, and a URL is no name', async () => {
    const { ask } = await serve({ f: 'x' }, { allowedHosts: ['*'] });
    expect((await ask('GET /f', 'Host: other.test')).status).toBe(200);
    await expect(serve({}, { allowedHosts: ['http://a.test'] })).rejects.toThrow('is not a host name');
  });
});

test.for([
  ['rewritten', false, (path) => writeFileSync(path, Buffer.alloc(4e7, 'b'))],
  ['replaced', true, (path) => renameSync(`${path}.new`, path)],
])('the response for a file that is %s on its way is complete: %s', async ([, complete, change]) => {
  const { dir, url } = await serve({ f: Buffer.alloc(4e7, 'a'), 'f.new': 'b' });
  utimesSync(join(dir, 'f'), 1, 1);
  const [response] = await once(get(`${url}/f`, { agent: false }), 'response');
  change(join(dir, 'f'));
  await new Promise((resolve) =>
    response
      .on('error', () => {})
      .on('close', resolve)
      .resume(),
  );
  expect(response.complete).toBe(complete);
});

test('ranges, conditions and dates follow RFC 9110', async () => {
  const { dir, ask } = await serve({ f: 'short', empty: '' });
  utimesSync(join(dir, 'f'), 1, Date.now() / 1000 + 1e6);
  expect((await ask('GET /f', 'Range: bytes=-65536')).header('content-range')).toBe('bytes 0-4/5');
  expect((await ask('GET /empty', 'Range: bytes=-1')).status).toBe(200);
  expect((await ask('GET /f', 'Range: bytes=-0')).status).toBe(416);
  const { status, header } = await ask('HEAD /f', 'Range: bytes=0-1');
  expect(status).toBe(200);
  expect(Date.parse(header('last-modified'))).toBeLessThanOrEqual(Date.parse(header('date')));
  expect((await ask('GET /f', `If-None-Match: ${header('etag')}`, 'Cache-Control: no-cache')).status).toBe(
    304,
  );
});

test.for([
  ['a.html', '<meta charset=iso-8859-1>', 'text/html'],
  ['a.html', '<META http-equiv="Content-Type" content="text/html; charset=Shift_JIS">', 'text/html'],
  ['a.html', '<!-- <meta charset=koi8-r> --><meta charset="UTF-8">', 'text/html; charset=utf-8'],
  ['a.css', '@charset "windows-1252";', 'text/css'],
  ['a.txt', '<meta charset=iso-8859-1>', 'text/plain; charset=utf-8'],
])('%s with %s is %s, also in its compressed copy', async ([name, content, type]) => {
  const { ask } = await serve({ [name]: content, [`${name}.gz`]: 'packed' });
  for (const coding of ['identity', 'gzip'])
    expect((await ask(`GET /${name}`, `Accept-Encoding: ${coding}`)).header('content-type')).toBe(type);
});

describe('the proxy', () => {
  test('ends a quiet request when its client leaves', async () => {
    const api = createServer();
    const client = await openClient((await serveBeside(api)).address);
    await client.write('GET /api HTTP/1.1\r\nHost: localhost\r\n\r\n');
    const [, response] = await once(api, 'request');
    await Promise.all([once(response, 'close'), client.close()]);
    expect(response.writableEnded).toBe(false);
  });

  test('passes on large headers and trailers', async () => {
    const { ask } = await serveBeside(
      createServer((request, response) => {
        response.setHeader('set-cookie', 'c='.padEnd(20_000, 'v')).write('x');
        response.addTrailers({ state: 'failed' });
        response.end();
      }),
    );
    const { header } = await ask('GET /api');
    expect([header('set-cookie').length, header('state')]).toEqual([20_000, 'failed']);
  });

  test('passes on the refusal of an upload by a server that hangs up', async () => {
    const head = 'HTTP/1.1 413 Too Large\r\nContent-Length: 0\r\n\r\n';
    const { url } = await serveBeside(
      createTcpServer((socket) =>
        socket.once('data', () => socket.pause().write(head, () => socket.destroy())),
      ),
    );
    for (let round = 0; round < 5; round++)
      await expect(openUrlReader(`${url}/api`, { body: Buffer.alloc(3e7) }).readAll()).rejects.toMatchObject({
        status: 413,
      });
  });
});
