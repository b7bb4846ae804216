import { expect, test } from 'vitest';
import { tempDir } from '../../support/files.js';
import { until } from '../../support/process.js';
import { releasedPort, serveHttp } from '../../support/protocols/loopback.js';
import { serveLines, startMqtt, startSocks, startTftp } from '../../support/protocols/small-servers.js';
import { fetch, fetchLikeCurl } from './support.js';

test('DICT looks up a word', async (context) => {
  const { url } = await serveLines('dict', ['220 ready'], (line) =>
    line === 'QUIT' ? ['221 bye', null] : line === 'DEFINE ! sundry' ? ['151 "sundry"', 'various', '.'] : [],
  );
  expect((await fetchLikeCurl(context, [`${url}/d:sundry`])).stdout).toContain('various\r\n');
});

test('Gopher asks for a selector', async (context) => {
  const { url } = await serveLines('gopher', [], (line) => [`you asked for ${line}`, null]);
  expect((await fetchLikeCurl(context, [`${url}/0/notes`])).stdout).toBe('you asked for /notes\r\n');
});

test('Telnet sends an upload and prints the answer', async () => {
  const { url } = await serveLines('telnet', ['name?'], (line) => [`hello ${line}`, null]);
  expect((await fetch(['-T', '-', url], { input: 'ann\r\n' })).stdout).toBe('name?\r\nhello ann\r\n');
});

test('TFTP writes and reads', async (context) => {
  const url = await startTftp({});
  const text = 'boot '.repeat(1000);
  expect((await fetch(['-T', 'image', `${url}/`], { cwd: tempDir({ image: text }) })).status).toBe(0);
  expect((await fetchLikeCurl(context, [`${url}/image`])).stdout).toBe(text);
  expect((await fetchLikeCurl(context, [`${url}/missing`])).status).toBe(68);
});

test('MQTT publishes', async () => {
  const { url, received } = await startMqtt();
  expect((await fetch(['-d', '21.5', `${url}/room/heat`])).status).toBe(0);
  await until(() => received().includes('\x30\x0f\0\x09room/heat21.5'));
});

test('a SOCKS proxy is given the name to find', async () => {
  const proxy = await startSocks();
  const url = await serveHttp((request, response) => response.end(request.headers.host));
  const host = `localhost:${new URL(url).port}`;
  expect((await fetch(['-x', proxy.url, `http://${host}/`])).stdout).toBe(host);
  expect(proxy.asked).toEqual(['localhost']);
});

test('an HTTP proxy fetches an FTP URL for us', async (context) => {
  const proxy = await serveHttp(({ url }, response) =>
    response.writeHead(url.endsWith('a') ? 200 : 404).end(url),
  );
  const url = `ftp://127.0.0.1:${await releasedPort()}`;
  expect((await fetchLikeCurl(context, ['-x', proxy, `${url}/a`])).stdout).toBe(`${url}/a`);
  expect((await fetchLikeCurl(context, ['-x', proxy, `${url}/b`])).status).toBe(22);
});

test('an unknown protocol fails with 1 and lists the known ones', async (context) => {
  expect(await fetchLikeCurl(context, [`fpt://127.0.0.1:${await releasedPort()}/`])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/"fpt".*speaks dict, /s),
  });
});
