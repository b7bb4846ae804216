import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough, Readable, Writable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { AbortError, IllegalArgumentError } from '../../../src/lib/errors/index.js';
import { download, HttpStatusError, openUrlReader, openUrlWriter } from '../../../src/lib/fetch/index.js';
import { tempDir } from '../../support/files.js';
import { filesIn, noise, record, serveFile, sha256 } from '../../support/http.js';
import { until } from '../../support/process.js';
import { serveHttp } from '../../support/protocols/loopback.js';

describe('a reader', () => {
  test('gives lines however the chunks fall, and then the rest', async () => {
    const bytes = Buffer.from('\ufeffZoë\r\n\nthird\nthe\nrest');
    const url = await serveHttp(async (_, response) => {
      for (const byte of bytes)
        await new Promise((resolve) => response.write(Buffer.of(byte), () => setTimeout(resolve, 1)));
      response.end();
    });
    const reader = openUrlReader(url);
    expect([await reader.readLine(), await reader.readLine(), await reader.readLine()]).toEqual([
      'Zoë',
      '',
      'third',
    ]);
    expect(await reader.readText()).toBe('the\nrest');
  });

  test('mixes lines and chunks, and gives a last line that has no end', async () => {
    const { url } = await serveFile('a\nb\nc');
    const lines = [];
    for await (const line of openUrlReader(url).lines()) lines.push(line);
    expect(lines).toEqual(['a', 'b', 'c']);
    const reader = openUrlReader(url);
    expect([await reader.readLine(), String(await reader.readChunk()), await reader.readChunk()]).toEqual([
      'a',
      'b\nc',
      undefined,
    ]);
  });

  test('takes options until it starts', async () => {
    const { url, requests } = await record();
    const reader = openUrlReader(url).configure({ body: new URLSearchParams({ a: 'b c' }) });
    expect(await reader.response()).toMatchObject({ status: 200, method: 'POST', size: 2, bytesSent: 5 });
    expect(requests).toMatchObject([
      { body: 'a=b+c', headers: { 'content-type': 'application/x-www-form-urlencoded' } },
    ]);
    expect(() => reader.configure({})).toThrow(IllegalArgumentError);
    expect(() => reader.getCurlHandle()).toThrow(/before the transfer starts/);
    await reader.close();
    await expect(reader.readChunk()).rejects.toThrow(/closed/);
  });

  test("goes through libcurl once one of libcurl's options is set", async () => {
    const { url, requests } = await record();
    const reader = openUrlReader(url).setopt('REFERER', 'set');
    expect(String(await reader.readChunk())).toBe('ok');
    expect(await reader.readChunk()).toBeUndefined();
    expect(await reader.getCurlHandle().getinfo('RESPONSE_CODE')).toBe(200);
    await reader.close();
    expect(requests[0].headers.referer).toBe('set');
  });

  test('never takes a broken body for a whole one', async () => {
    const reader = openUrlReader((await serveFile('a\nbcd', { cuts: [3] })).url);
    expect(await reader.readLine()).toBe('a');
    for (let count = 0; count < 2; count++)
      await expect(reader.readLine()).rejects.toMatchObject({ curlCode: 18 });
  });

  test('throws for a failing status, unless told not to', async () => {
    const { url } = await record((response) => response.writeHead(404, { 'X-Why': 'gone' }).end('page'));
    const error = await openUrlReader(url)
      .readAll()
      .catch((thrown) => thrown);
    expect(error).toBeInstanceOf(HttpStatusError);
    expect([error.curlCode, error.response.header('x-why')]).toEqual([22, 'gone']);
    expect(await openUrlReader(url, { fail: false }).readText()).toBe('page');
  });

  test.for(['abort', 'close'])('hangs up on %s in the middle of a read', async (how) => {
    let closed = false;
    const url = await serveHttp((_, response) => response.on('close', () => (closed = true)).write('a'));
    const controller = new AbortController();
    const reader = openUrlReader(url, { signal: controller.signal });
    await reader.readChunk();
    const reading = reader.readChunk().catch((error) => error);
    await new Promise(setImmediate);
    await (how === 'abort' ? controller.abort() : reader.close());
    expect(await reading).toBeInstanceOf(how === 'abort' ? AbortError : IllegalArgumentError);
    await until(() => closed);
  });
});

describe('a writer', () => {
  test.for([
    [undefined, { 'transfer-encoding': 'chunked' }],
    [4, { 'content-length': '4' }],
  ])('of size %s puts what is written', async ([size, headers]) => {
    const { url, requests } = await record();
    const writer = openUrlWriter(url, { size });
    const buffer = Buffer.from('ab');
    await writer.write(buffer);
    await writer.write(buffer.fill('c').subarray(1));
    await writer.write('');
    await writer.write('d');
    expect(await writer.close()).toMatchObject({ response: { status: 200 }, body: Buffer.from('ok') });
    expect(requests).toMatchObject([{ method: 'PUT', body: 'abcd', headers }]);
    await expect(writer.write('late')).rejects.toThrow(/closed/);
  });

  test('that is aborted or falls short completes no request', async () => {
    const { url, requests } = await record();
    const [aborted, short] = [openUrlWriter(url), openUrlWriter(url, { size: 5 })];
    await aborted.write('a');
    await aborted.abort();
    await short.write('a');
    await expect(short.close()).rejects.toMatchObject({ curlCode: 26 });
    await openUrlWriter(url).close();
    expect(requests.map(({ body }) => body)).toEqual(['']);
  });

  test('hears of a refusal while it writes', async () => {
    const writer = openUrlWriter(await serveHttp((_, response) => response.writeHead(403).end()));
    const flood = async () => {
      for (;;) await writer.write(Buffer.alloc(2 ** 16));
    };
    await expect(flood()).rejects.toMatchObject({ curlCode: 22 });
    await expect(writer.close()).rejects.toMatchObject({ curlCode: 22 });
  });

  test('goes on after a server has accepted it early', async () => {
    let received = '';
    const url = await serveHttp((request, response) => {
      request.on('data', (chunk) => (received += chunk));
      response.end();
    });
    const writer = openUrlWriter(url);
    for (const word of 'abc') {
      await writer.write(word);
      await until(() => received.endsWith(word));
    }
    expect((await writer.close()).response.status).toBe(200);
  });
});

describe('file: URLs', () => {
  test('are read whole, in ranges and as headers', async () => {
    const url = pathToFileURL(join(tempDir({ 'a b%': '0123456789' }), 'a b%'));
    const read = (options) => openUrlReader(url, options).readText();
    expect(await Promise.all([undefined, '2-4', '7-', '-2', '8-99'].map((range) => read({ range })))).toEqual(
      ['0123456789', '234', '789', '89', '89'],
    );
    await expect(read({ range: '11-' })).rejects.toMatchObject({ curlCode: 36 });
    const head = openUrlReader(url, { method: 'HEAD' });
    expect([(await head.response()).header('content-length'), await head.readText()]).toEqual(['10', '']);
  });

  test('are written whole or not at all', async () => {
    const dir = tempDir({ a: 'old', b: 'old' });
    const [kept, dropped] = ['a', 'b'].map((name) => openUrlWriter(pathToFileURL(join(dir, name))));
    for (const writer of [kept, dropped]) await writer.write('new');
    await Promise.all([kept.close(), dropped.abort()]);
    expect(filesIn(dir)).toEqual({ a: 'new', b: 'old' });
  });

  test('are resumed', async () => {
    const dir = tempDir({ from: 'x'.repeat(1000) });
    const [url, path, controller] = [
      pathToFileURL(join(dir, 'from')),
      join(dir, 'to'),
      new AbortController(),
    ];
    const onProgress = ({ bytes }) => bytes > 100 && controller.abort();
    await expect(
      download(url, path, { maxSpeed: 1000, onProgress, signal: controller.signal }),
    ).rejects.toThrow(AbortError);
    expect(await download(url, path, { resume: true })).toMatchObject({
      size: 1000,
      response: { bytesReceived: 800 },
    });
    expect(readFileSync(path, 'utf8')).toBe('x'.repeat(1000));
    expect(await download(url, path, { resume: true })).toMatchObject({ unchanged: true });
  });
});

describe('a download', () => {
  const content = noise(3_000_000);

  test.for([{}, { checksum: sha256(content) }])(
    'gives a sink chunks that it may keep (%j)',
    async (options) => {
      const { url } = await serveFile(content);
      const chunks = [];
      await download(url, { write: async (chunk) => void chunks.push(chunk) }, options);
      expect(Buffer.concat(chunks).equals(content)).toBe(true);
    },
  );

  test('goes into a Node stream, and leaves it open', async () => {
    const { url } = await serveFile(content);
    const stream = new PassThrough();
    const received = buffer(stream);
    await download(url, stream);
    expect(stream.writableEnded).toBe(false);
    stream.end();
    expect((await received).equals(content)).toBe(true);
  });

  test('fails when its Node stream does', async () => {
    const { url } = await serveFile(content);
    const full = Object.assign(new Error('full'), { code: 'ENOSPC' });
    const stream = new Writable({ write: (_chunk, _encoding, done) => done(full) });
    await expect(download(url, stream)).rejects.toMatchObject({ curlCode: 23 });
  });
});

test('a streamed body may yield text, and nothing else that is not bytes', async () => {
  const url = await serveHttp((request, response) => request.pipe(response));
  expect(await openUrlReader(url, { body: Readable.from(['gr', 'öß']) }).readText()).toBe('größ');
  await expect(openUrlReader(url, { body: [1, 2] }).readText()).rejects.toThrow('must yield');
  await expect(async () => openUrlReader(url, { body: { a: 1 } }).readText()).rejects.toThrow(
    'a body must be',
  );
});
