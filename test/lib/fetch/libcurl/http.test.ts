import { createServer } from 'node:net';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Easy } from '../../../../src/lib/curl/index.js';
import { AbortError } from '../../../../src/lib/errors/index.js';
import { HeadParser } from '../../../../src/lib/fetch/libcurl/head.js';
import { until } from '../../../support/process.js';
import { startDigestServer } from '../../../support/protocols/challenges.js';
import { flood, listen, releasedPort, serveHttp, settled } from '../../../support/protocols/loopback.js';
import { serveEcho } from '../../curl/support.js';
import { ANN, bodyOf, readBody, readText, send, streamOf } from './support.js';

async function serveRaw(answer) {
  return `http://127.0.0.1:${await listen(createServer((socket) => socket.once('data', () => socket.end(answer, 'latin1'))))}`;
}

test('sends the target and the headers as given, and none of its own', async () => {
  const url = await serveEcho();
  const echo = await readText(
    send(url, {
      method: 'PATCH',
      target: '/a/../{b}',
      headers: [
        ['X-Empty', ''],
        ['X-Bytes', '\xe9'],
      ],
      body: bodyOf('x'.repeat(2 ** 21)),
    }),
  );
  const { body, ...rest } = JSON.parse(echo);
  expect(body).toHaveLength(2 ** 21);
  expect(rest).toEqual({
    method: 'PATCH',
    url: '/a/../{b}',
    headers: { host: new URL(url).host, 'x-empty': '', 'x-bytes': '\xe9', 'content-length': '2097152' },
  });
});

test('ignores the proxy variables', async () => {
  vi.stubEnv('http_proxy', `http://127.0.0.1:${await releasedPort()}`).stubEnv('no_proxy', '');
  onTestFinished(() => void vi.unstubAllEnvs());
  expect((await send(await serveEcho())).status).toBe(200);
});

test('gives the last head, and the body as it was sent', async () => {
  const zipped = gzipSync('hello');
  const head = `HTTP/1.1 103 Early\r\nLink: x\r\n\r\nHTTP/1.1 302 Look There\r\nLocation: /b\r\nX-Long: a\r\n b\xc3\xa0\r\nContent-Encoding: gzip\r\nContent-Length: ${zipped.length}\r\n\r\n`;
  const response = await send(await serveRaw(head + zipped.toString('latin1')));
  expect(response).toMatchObject({
    status: 302,
    statusText: 'Look There',
    httpVersion: '1.1',
    size: zipped.length,
    connection: { remoteAddress: '127.0.0.1' },
  });
  expect(response.headers.slice(0, 2)).toEqual([
    ['Location', '/b'],
    ['X-Long', 'a b\xc3\xa0'],
  ]);
  expect(await readBody(response)).toEqual(zipped);
});

test('the head parser takes any lines, and yields only one-word names', () => {
  const line = fc.oneof(fc.constantFrom('HTTP/2 200', ' x', 'a: b', ':', ''), fc.string({ unit: 'binary' }));
  fc.assert(
    fc.property(fc.array(line), fc.boolean(), (lines, described) => {
      const parser = new HeadParser(described);
      for (const text of lines) parser.take(Buffer.from(`${text}\r\n`));
      expect(parser.head.headers.filter(([name]) => !/^[^\s:]+$/.test(name))).toEqual([]);
    }),
  );
});

test('a body that is cut short throws 18', async () => {
  const response = await send(await serveRaw('HTTP/1.1 200 OK\r\nContent-Length: 10\r\n\r\n12345'));
  await expect(readBody(response)).rejects.toMatchObject({ code: 'ERR_TRANSFER', curlCode: 18 });
});

describe('a challenge', () => {
  const stream = () => streamOf(() => ['a', '', 'b'].map((text) => Buffer.from(text)));

  test('that is expected needs the body only once', async () => {
    const changes = { method: 'POST', body: stream(), credentials: { ...ANN, kind: 'digest' } };
    expect(await readText(send(await startDigestServer(), changes))).toBe('POST ab');
  });

  test('that comes after the body has it sent again, or fails with 65', async () => {
    const url = await startDigestServer();
    const changes = { method: 'PUT', credentials: { ...ANN, kind: 'any' } };
    expect(await readText(send(url, { ...changes, body: bodyOf('ab') }))).toBe('PUT ab');
    await expect(send(url, { ...changes, body: stream() })).rejects.toMatchObject({ curlCode: 65 });
  });
});

describe('back-pressure', () => {
  const TOTAL = 2 ** 27;

  test('a reader that waits holds the server back', async () => {
    const sent = { bytes: 0 };
    const response = await send(await serveHttp((_, out) => flood(out, TOTAL, sent)));
    const chunks = response.body[Symbol.asyncIterator]();
    let size = 0;
    while (size < 2 ** 20) size += (await chunks.next()).value.length;
    expect(await settled(() => sent.bytes)).toBeLessThan(TOTAL / 2);
    for await (const chunk of chunks) size += chunk.length;
    expect(size).toBe(TOTAL);
  });

  test('a server that waits holds the source back', async () => {
    let [taken, request] = [0];
    const url = await serveHttp((incoming, response) => (request = incoming.on('end', () => response.end())));
    const body = streamOf(function* () {
      for (const block = Buffer.alloc(2 ** 18); taken < TOTAL; taken += block.length) yield block;
    });
    const done = send(url, { method: 'PUT', body });
    expect(await settled(() => taken)).toBeLessThan(TOTAL / 2);
    (await until(() => request)).resume();
    await done;
    expect(taken).toBe(TOTAL);
  });

  test('bytes that trickle in are passed on without waiting for more', async () => {
    let out;
    const response = await send(await serveHttp((_, each) => (out = each).write('0')));
    let text = '';
    for await (const chunk of response.body) {
      text += chunk;
      if (text.length < 5) out.write(String(text.length));
      else out.end();
    }
    expect(text).toBe('01234');
  });
});

test.for(['close', 'break', 'abort'])('%s hangs up', async (way) => {
  let hungUp = false;
  const controller = new AbortController();
  const url = await serveHttp((_, out) =>
    flood(
      out.on('close', () => (hungUp = true)),
      Infinity,
    ),
  );
  const response = await send(url, { signal: controller.signal });
  const chunks = response.body[Symbol.asyncIterator]();
  await chunks.next();
  if (way === 'break') await chunks.return();
  else if (way === 'close') response.close();
  else controller.abort();
  expect(await until(() => hungUp)).toBe(true);
  if (way !== 'break') await expect(chunks.next()).rejects.toThrow(AbortError);
});

describe("the caller's own", () => {
  test("options come after ours, but cannot take the body's place", async () => {
    const url = await serveEcho();
    const curlOptions = [
      ['CURLOPT_POSTFIELDS', 'a=1'],
      [10018, 'mine'],
    ];
    expect(JSON.parse(await readText(send(url, { curlOptions })))).toMatchObject({
      method: 'POST',
      body: 'a=1',
      headers: { 'user-agent': 'mine' },
    });
    await expect(send(url, { curlOptions: [['WRITEFUNCTION', () => {}]] })).rejects.toThrow(
      'cannot be set on a reader',
    );
  });

  test('handle keeps what they set, and nothing of an earlier exchange', async () => {
    const url = await serveEcho();
    const curlHandle = new Easy({ USERAGENT: 'mine' });
    onTestFinished(() => curlHandle.cleanup());
    (await send(url, { curlHandle, method: 'PUT', body: bodyOf('x'), credentials: ANN })).close();
    expect(JSON.parse(await readText(send(url, { curlHandle })))).toEqual({
      method: 'GET',
      url: '/',
      body: '',
      headers: { host: new URL(url).host, 'user-agent': 'mine' },
    });
    expect(curlHandle.getinfo('RESPONSE_CODE')).toBe(200);
  });
});
