import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { tempDir } from '../../support/files.js';
import { needPeers } from '../../support/peers.js';
import { makeCertificate } from '../../support/protocols/python.js';
import { run, sundry } from '../../support/process.js';
import { get, openClient, startServe } from '../../support/sockets.js';

test('curl resumes a download from the current folder', async (context) => {
  needPeers(context, 'curl');
  const data = randomBytes(3 * 2 ** 20);
  const server = await startServe(['http'], { cwd: tempDir({ 'a.bin': data }) });
  const cwd = tempDir({ 'a.bin': data.subarray(0, 1000) });
  expect((await run('curl', ['-fsO', '-C', '-', `http://${server.address}/a.bin`], { cwd })).status).toBe(0);
  expect(readFileSync(join(cwd, 'a.bin')).equals(data)).toBe(true);
});

test('the flags reach the server, and --json logs requests', async () => {
  const dir = tempDir({ 'index.html': 'app', '.config/a': 'dot' });
  const server = await startServe(['http', dir, '--spa', '--cors', '--hidden', '--json', '-v']);
  expect(await get(server.address, '/route')).toMatchObject({
    body: 'app',
    headers: { 'access-control-allow-origin': '*' },
  });
  expect((await get(server.address, '/.config/a')).body).toBe('dot');
  const [, first, second] = await server.waitFor(/^(.*)\n(.*)\n/);
  expect(JSON.parse(first)).toEqual({ event: 'listening', host: '127.0.0.1', port: server.address.port });
  expect(JSON.parse(second)).toEqual({
    event: 'request',
    host: '127.0.0.1',
    port: expect.any(Number),
    method: 'GET',
    path: '/route',
    status: 200,
    bytes: 3,
    complete: true,
  });
});

test('a client that half-closes after its request gets the whole response', async () => {
  const server = await startServe(['http', tempDir({ a: 'x'.repeat(2 ** 20) }), '-v']);
  const { stdout } = await sundry(['connect', 'localhost', server.port], {
    input: 'GET /a HTTP/1.0\r\n\r\n',
  });
  expect(stdout.split('\r\n\r\n')[1]).toHaveLength(2 ** 20);
  expect(await server.waitFor(/ GET \/a 200, 1048576 bytes\n/, 'stderr')).toBeTruthy();
});

test('a signal ends it, even in the middle of a download', async () => {
  const server = await startServe(['http', tempDir({ a: Buffer.alloc(32 * 2 ** 20) })]);
  const client = await openClient(server.address);
  await client.write('GET /a HTTP/1.1\r\nHost: localhost\r\n\r\n');
  await client.hasNext();
  server.child.kill('SIGTERM');
  expect(await server.done).toMatchObject({ status: 143, signal: null });
});

test('a missing folder is named', async () => {
  expect(await sundry(['serve', 'http', 'nowhere', '-p', '0'], { cwd: tempDir() })).toMatchObject({
    status: 1,
    stderr: "sundry: cannot serve 'nowhere': no such file or directory\n",
  });
});

test('a site is previewed over HTTPS, with its headers and its API', async (context) => {
  needPeers(context, 'curl');
  const { cert, key } = makeCertificate(context);
  const api = await startServe(['http', tempDir({ 'users.json': '[]' })]);
  const flags = ['--clean-urls', '-H', 'X-A: 1', '-H', 'x-a: 2', '--proxy', `/api=http://${api.address}/`];
  const site = await startServe([
    'http',
    tempDir({ 'about.html': 'us' }),
    ...flags,
    '--cert',
    cert,
    '--key',
    key,
  ]);
  await site.waitFor(/ at https:/, 'stderr');
  const urls = ['about', 'api/users.json'].map((path) => `https://127.0.0.1:${site.port}/${path}`);
  const { stdout } = await run('curl', ['-sS', '--cacert', cert, '-w', ' %{header_json}', ...urls]);
  expect(stdout).toMatch(/^us .*"x-a":\["1","2"].*\[] .*"x-a":\["1","2"]/s);
});

test.concurrent.for([
  ['--header nonsense', "--header: a header is not written as 'Name: value'"],
  ['--header Content-Length:1', "the header 'Content-Length' is the server's own to set"],
  ['--proxy api=http://localhost', "cannot pass 'api' on: that is not the start of a path"],
  ['--proxy /api=localhost:3000', "cannot pass '/api' on: its target is not a plain HTTP URL"],
  ['--key k', '--cert'],
])('%s is a usage error', async ([line, message], { expect }) => {
  const result = await sundry(['serve', 'http', '-p', '0', ...line.split(' ')]);
  expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
