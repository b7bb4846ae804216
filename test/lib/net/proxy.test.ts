import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, test } from 'vitest';
import { until } from '../../support/process.js';
import { releasedPort, listen } from '../../support/protocols/loopback.js';
import { openClient, readAll } from '../../support/sockets.js';
import { serve } from './support.js';

async function describeRequest(request, response) {
  const body = Buffer.concat(await request.toArray()).toString();
  response.end(JSON.stringify({ method: request.method, url: request.url, headers: request.headers, body }));
}

/** A site whose `/api` goes to a new server. */
async function serveBeside(onRequest, { path = '', ...options } = {}) {
  const api = createServer(onRequest);
  const origin = `http://127.0.0.1:${await listen(api)}`;
  const files = { 'site/index.html': 'app', 'site/apiary': 'bees' };
  return { api, origin, ...(await serve(files, { proxy: { '/api': origin + path }, ...options })) };
}

test.for([
  ['', '/api/a%2Fb?c=/../d', '/api/a%2Fb?c=/../d'],
  ['', '/api', '/api'],
  ['/', '/api/users', '/users'],
  ['/', '/api?a', '/?a'],
  ['/v1', '/api/users/', '/v1/users/'],
])('with the path "%s" in the URL, %s becomes %s', async ([path, asked, url]) => {
  const { ask } = await serveBeside(describeRequest, { path, spa: true });
  expect(JSON.parse((await ask(asked)).body).url).toBe(url);
});

test('only whole names match, the longest prefix wins, and no path climbs out of it', async () => {
  const { origin, ask, statusOf } = await serveBeside(describeRequest);
  expect((await ask('/apiary')).body).toBe('bees');
  for (const path of ['/api/../admin', '/api/%2E./admin', '/api/a%2f..%2f..'])
    expect(await statusOf(path)).toBe(400);
  const both = await serve({ 'site/a': '' }, { proxy: { '/': `${origin}/all`, '/api/': `${origin}/some/` } });
  expect(JSON.parse((await both.ask('/api/a')).body).url).toBe('/some/a');
  expect(JSON.parse((await both.ask('/a')).body).url).toBe('/all/a');
});

test.for(['POST', 'DELETE'])('%s arrives with its body, also when it offers HTTP/2', async (method) => {
  const { origin, address } = await serveBeside(describeRequest);
  for (const offer of ['', 'Upgrade: h2c\r\n']) {
    const client = await openClient(address);
    const head = `Host: site.localhost\r\nConnection: close, upgrade, x-hop\r\nX-Hop: 1\r\n${offer}Transfer-Encoding: chunked`;
    await client.write(`${method} /api HTTP/1.1\r\n${head}\r\n\r\n2\r\nhi\r\n0\r\n\r\n`);
    const seen = JSON.parse(String(await readAll(client)).split('\r\n\r\n')[1]);
    expect(seen).toMatchObject({
      method,
      body: 'hi',
      headers: { host: new URL(origin).host, 'x-forwarded-host': 'site.localhost' },
    });
    expect(seen.headers).not.toHaveProperty('x-hop');
  }
});

test('the answer keeps its status and cookies, and a redirect stays on our side', async () => {
  const { ask } = await serveBeside(
    (request, response) => {
      const location = decodeURIComponent(request.url.split('?')[1]);
      response.writeHead(303, { location, 'set-cookie': ['a=1', 'b=2'] }).end();
    },
    { path: '/v1' },
  ).then((site) => ({
    ask: (to) => site.ask(`/api?${encodeURIComponent(to.replace('SELF', site.origin))}`),
  }));
  for (const [to, location] of [
    ['SELF/v1/a', '/api/a'],
    ['/v1/a', '/api/a'],
    ['/v10', '/v10'],
    ['//localhost/v1', '//localhost/v1'],
  ])
    expect(await ask(to)).toMatchObject({ status: 303, headers: { location, 'set-cookie': ['a=1', 'b=2'] } });
});

test('events flow as they come, and either side hears when the other goes', async () => {
  const open = [];
  const { address, ask } = await serveBeside((request, response) => {
    open.push(response);
    response.write('data: 1\n\n', () => request.url.endsWith('cut') && response.destroy());
  });
  const client = await openClient(address);
  await client.write('GET /api HTTP/1.1\r\nHost: localhost\r\n\r\n');
  await until(async () => (await client.readLine()) === 'data: 1');
  client.reset();
  await once(open[0], 'close');
  await expect(ask('/api/cut')).rejects.toThrow(/aborted|hang up/);
});

test('a WebSocket is joined through, or hears that it was declined, and ends with the server', async () => {
  const { api, server, address } = await serveBeside();
  api.on('upgrade', (request, socket) => {
    socket.on('error', () => {});
    if (request.url !== '/api/live')
      return socket.end('HTTP/1.1 403 Forbidden\r\nContent-Length: 2\r\n\r\nno');
    socket.write(
      'HTTP/1.1 101 Switching Protocols\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n\r\nhello\n',
    );
    socket.pipe(socket);
  });
  const open = async (path) => {
    const client = await openClient(address);
    await client.write(
      `GET ${path} HTTP/1.1\r\nHost: localhost\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n\r\n`,
    );
    return client;
  };
  expect(String(await readAll(await open('/api/other')))).toMatch(/^HTTP\/1.1 403 .*no$/s);
  const client = await open('/api/live');
  expect(await client.readLine()).toBe('HTTP/1.1 101 Switching Protocols');
  await until(async () => (await client.readLine()) === 'hello');
  await client.write('echo\n');
  expect(await client.readLine()).toBe('echo');
  await server.close();
});

test('a server that is not there is a 502 that says so', async () => {
  const { ask } = await serve(
    { 'site/a': 'x' },
    { proxy: { '/api': `http://localhost:${await releasedPort()}` } },
  );
  expect(await ask('/api')).toMatchObject({
    status: 502,
    body: expect.stringMatching(/localhost:\d+': connection refused/),
  });
  expect((await ask('/a')).body).toBe('x');
});
