import { constants, createServer as createHttp2Server } from 'node:http2';
import { createServer } from 'node:http';
import { createServer as createTcpServer } from 'node:net';
import { join } from 'node:path';
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { LimitError } from '../../../src/lib/errors/index.js';
import { createCookieJar, download, openUrlReader } from '../../../src/lib/fetch/index.js';
import { WHOLE_BODY_LIMIT } from '../../../src/lib/fetch/limits.js';
import { tempDir } from '../../support/files.js';
import { filesIn, noise, record, serveFile, serveRaw, sha256 } from '../../support/http.js';
import { flood, listen, releasedPort, serveHttp, settled } from '../../support/protocols/loopback.js';

const read = (url, options) => openUrlReader(url, options).readText();

describe('redirects', () => {
  const secrets = {
    auth: { username: 'a', password: 'b' },
    headers: { Cookie: 'c=1', 'X-Api-Key': 'k', Host: 'mine.test', 'X-Plain': 'p' },
  };
  const redirect = (location) =>
    record((response, { target }) => response.writeHead(target === '/' ? 307 : 200, { location }).end());
  const namesSent = ({ requests }) =>
    Object.keys(requests.at(-1).headers)
      .filter((name) => /^(auth|cookie|x-)/.test(name))
      .sort();
  const ALL = ['authorization', 'cookie', 'x-api-key', 'x-plain'];

  test('carry secrets within an origin, and beyond it only when trusted', async () => {
    const [home, away] = [await redirect('/next'), await record()];
    const leaving = await redirect(away.url);
    await read(home.url, secrets);
    expect(namesSent(home)).toEqual(ALL);
    await read(leaving.url, secrets);
    expect([namesSent(away), away.requests[0].headers.host]).toEqual([['x-plain'], new URL(away.url).host]);
    await read(leaving.url.replace('//', '//a:b@'));
    expect(namesSent(away)).toEqual([]);
    await read(leaving.url, { ...secrets, trustRedirects: true });
    expect(namesSent(away)).toEqual(ALL);
  });

  test.for(['localhost', '127.0.0.1'])("give a jar's cookies to no other port of %s", async (host) => {
    const away = await record();
    const location = away.url.replace('127.0.0.1', host);
    const { url } = await record((response) =>
      response.writeHead(302, { 'set-cookie': 'a=1', location }).end(),
    );
    const cookies = await createCookieJar();
    await read(url, { cookies });
    expect([cookies.headerFor(url), namesSent(away)]).toEqual(['a=1', []]);
  });

  test('cannot take a stream along', async () => {
    await expect(read((await redirect('/next')).url, { body: [Buffer.from('once')] })).rejects.toMatchObject({
      curlCode: 65,
    });
  });

  test('may name a path with spaces and raw UTF-8', async () => {
    const { url, requests } = await record();
    await read(await serveRaw(`HTTP/1.1 302 Found\nLocation: ${url.slice(5)}/a b/\xc3\xab#x\n\n`));
    expect(requests[0].target).toBe('/a%20b/%C3%AB');
  });
});

describe('retries', () => {
  const listDelays = async (url, retry, options) => {
    const [delays, controller] = [[], new AbortController()];
    // The last wait is not sat out.
    const onRetry = (_, delay, left) => delays.push(delay) && left === 1 && controller.abort();
    await read(url, { retry: { ...retry, onRetry }, signal: controller.signal, ...options }).catch(() => {});
    return delays;
  };
  const failWith = async (status, headers) =>
    (await record((response) => response.writeHead(status, headers).end())).url;

  test('back off', async () =>
    expect(await listDelays(await failWith(503), { count: 2 })).toEqual([1000, 2000]));

  test('honour Retry-After, within the time allowed', async () => {
    const url = await failWith(429, { 'retry-after': '120' });
    expect(await listDelays(url, { count: 1, delay: 1 })).toEqual([120_000]);
    expect(await listDelays(url, { count: 1, maxTime: 60_000 })).toEqual([]);
    const [delay] = await listDelays(
      await failWith(503, { 'retry-after': new Date(Date.now() + 3_600_000).toUTCString() }),
      { count: 1 },
    );
    expect(Math.round(delay / 600_000)).toBe(6);
    await expect(read(await failWith(503, { 'retry-after': '99999' }), { retry: 1 })).rejects.toThrow(
      /limit on the wait .*21,600 seconds/,
    );
  });

  test('are for failures that may pass, unless more is asked', async () => {
    const [missing, refused, silent] = [
      await failWith(404),
      `127.0.0.1:${await releasedPort()}`,
      await serveRaw(''),
    ];
    for (const [url, retry, options, count] of [
      [missing, {}, {}, 0],
      [missing, { allErrors: true }, {}, 1],
      [refused, {}, {}, 0],
      [refused, { refused: true }, {}, 1],
      [silent, {}, {}, 1],
      [silent, {}, { body: 'a post may have taken effect' }, 0],
    ])
      expect(await listDelays(url, { count: 1, ...retry }, options)).toHaveLength(count);
  });

  test('ask again when a server gives only some of the rest', async () => {
    const { url } = await record((response, { headers }) => {
      const from = Number(/\d+/.exec(headers.range));
      response
        .writeHead(206, { etag: '"a"', 'content-range': `bytes ${from}-${from + 1}/6` })
        .end('abcdef'.slice(from, from + 2));
    });
    const dir = tempDir({ out: 'ab' });
    await download(url, join(dir, 'out'), { resume: 2 });
    expect(filesIn(dir)).toEqual({ out: 'abcdef' });
  });
});

describe('content codings', () => {
  const decode = async (coding, body, more, options) =>
    read((await serveFile(body, { headers: { 'content-encoding': coding }, ...more })).url, {
      compressed: true,
      ...options,
    });

  /** One frame that holds a short text as it is. */
  const zstdFrame = (text) =>
    Buffer.from([0x28, 0xb5, 0x2f, 0xfd, 0x20, text.length, text.length * 8 + 1, 0, 0, ...Buffer.from(text)]);

  test.for([
    ['gzip', gzipSync('text')],
    ['gzip', Buffer.concat([gzipSync('te'), gzipSync('xt')])],
    ['br', brotliCompressSync('text')],
    ['deflate', deflateSync('text')],
    ['Deflate', deflateRawSync('text')],
    ['gzip, br', brotliCompressSync(gzipSync('text'))],
    ['identity', 'text'],
    ['zstd', Buffer.concat([zstdFrame('te'), zstdFrame('xt')])],
  ])('%s is undone', async ([coding, body]) => expect(await decode(coding, body)).toBe('text'));

  test('fail when broken, unknown, too many or too large', async () => {
    const packed = gzipSync(Buffer.alloc(100_000));
    await expect(decode('gzip', packed.subarray(0, 50))).rejects.toMatchObject({ curlCode: 61 });
    await expect(decode('gzip', packed, { cuts: [50] })).rejects.toMatchObject({ curlCode: 18 });
    await expect(decode('zstd', zstdFrame('text').subarray(0, -1))).rejects.toMatchObject({ curlCode: 61 });
    await expect(decode('zstd', zstdFrame('text'), { cuts: [10] })).rejects.toMatchObject({ curlCode: 18 });
    await expect(decode('zstd', packed)).rejects.toMatchObject({ curlCode: 61 });
    await expect(decode('lzw', packed)).rejects.toMatchObject({ curlCode: 61 });
    await expect(decode('gzip,'.repeat(6), packed)).rejects.toThrow(LimitError);
    await expect(decode('gzip', packed, {}, { maxSize: 1000 })).rejects.toMatchObject({ curlCode: 63 });
  });

  test('that cannot be undone are not asked for', async () => {
    const { url, requests } = await record();
    await read(url, { compressed: true, headers: { 'Accept-Encoding': 'gzip, dcb, br;q=0.5' } });
    expect(requests[0].headers['accept-encoding']).toBe('gzip, br;q=0.5');
  });
});

describe('connections', () => {
  test('are used again, and replaced when the server has dropped them', async () => {
    const { url, requests } = await record((response, _, index) =>
      index === 2 ? response.destroy() : response.end('ok'),
    );
    for (let count = 0; count < 3; count++) expect(await read(url)).toBe('ok');
    expect(requests.map(({ port }) => port === requests[0].port)).toEqual([true, true, true, false]);
  });

  test('fail with 6 or 5 for a name that does not resolve', async () => {
    const lookup = (_host, _options, callback) =>
      setImmediate(callback, Object.assign(new Error('no'), { code: 'ENOTFOUND' }));
    await expect(read('http://gone.test/', { lookup, proxy: '' })).rejects.toMatchObject({
      curlCode: 6,
      message: "cannot resolve 'gone.test'",
    });
    await expect(
      read('http://gone.test/', { lookup, proxy: 'proxy.test', noProxy: '' }),
    ).rejects.toMatchObject({ curlCode: 5 });
  });

  test('that are reset do not end a body of unknown length', async () => {
    const server = createTcpServer((socket) =>
      socket.once('data', () => socket.write('HTTP/1.0 200 OK\r\n\r\npart', () => socket.resetAndDestroy())),
    );
    await expect(read(`127.0.0.1:${await listen(server)}`)).rejects.toMatchObject({ curlCode: 18 });
  });

  test('may go to a Unix socket', async () => {
    const unixSocket = join(tempDir(), 'socket');
    const server = createServer((request, response) => response.end(request.headers.host)).listen(unixSocket);
    onTestFinished(() => void server.close().closeAllConnections());
    expect(await read('http://daemon.test/', { unixSocket })).toBe('daemon.test');
  });

  test.for([
    ['a reset', (stream) => stream.close(constants.NGHTTP2_INTERNAL_ERROR)],
    ['a cancellation', (stream) => stream.destroy(new Error('gone'))],
    ['a lost connection', (_, socket) => socket.destroy()],
  ])('of HTTP/2 do not take %s for the end of the body', async ([, breakOff]) => {
    let socket;
    const server = createHttp2Server().on('connection', (each) => (socket = each));
    server.on('stream', (stream) => {
      stream.on('error', () => {}).respond({}, { waitForTrailers: true });
      stream.write('part', () => setTimeout(breakOff, 20, stream, socket));
    });
    const reading = read(`127.0.0.1:${await listen(server)}`, { httpVersion: '2-prior-knowledge' });
    await expect(reading).rejects.toMatchObject({ code: 'ERR_TRANSFER' });
  });
});

describe('a large body', () => {
  const BIG = noise(12_000_000);

  test('arrives intact at a slow sink, across a break', async () => {
    const { url } = await serveFile(BIG, { cuts: [5_000_001] });
    const copies = [];
    const write = (chunk) =>
      new Promise((resolve) => setTimeout(() => resolve(copies.push(Buffer.from(chunk))), 2));
    await download(url, { write }, { retry: { count: 1, delay: 0 } });
    expect(sha256(Buffer.concat(copies))).toBe(sha256(BIG));
  });

  test('ends at its stated length', async () => {
    const url = await serveRaw(
      Buffer.concat([
        Buffer.from(`HTTP/1.1 200 OK\r\nContent-Length: ${BIG.length}\r\n\r\n`),
        BIG,
        Buffer.from('extra'),
      ]),
    );
    expect(sha256(await openUrlReader(url).readAll())).toBe(sha256(BIG));
  });

  test.for([{}, { 'content-length': 2 ** 30 }])(
    'holds the server back while nobody reads, with %j',
    async (headers) => {
      const sent = { bytes: 0 };
      const reader = openUrlReader(
        await serveHttp((_, response) => flood(response.writeHead(200, headers), 2 ** 30, sent)),
      );
      await reader.readChunk();
      expect(await settled(() => sent.bytes)).toBeLessThan(2 ** 26);
      await reader.close();
    },
  );

  test('is refused by readAll at once when it is over the limit', async () => {
    const url = await serveRaw(`HTTP/1.1 200 OK\r\nContent-Length: ${WHOLE_BODY_LIMIT.max + 1}\r\n\r\n`);
    await expect(openUrlReader(url).readAll()).rejects.toThrow(
      /limit on a body that is held in memory \(1 GiB\)/,
    );
  });
});
