import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:https';
import { buffer } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import {
  CURLAUTH,
  CURLE,
  CurlError,
  CURLPAUSE,
  curlVersion,
  PAUSE,
  StringList,
} from '../../../src/lib/curl/index.js';
import { AbortError } from '../../../src/lib/errors/index.js';
import { until } from '../../support/process.js';
import { startDigestServer } from '../../support/protocols/challenges.js';
import { flood, listen, releasedPort, serveHttp, settled } from '../../support/protocols/loopback.js';
import { makeCertificate } from '../../support/protocols/python.js';
import { startSlowSmtp } from '../../support/protocols/small-servers.js';
import { makeEasy, performText, serveEcho } from './support.js';

test('describes the library', () => {
  expect(curlVersion()).toMatchObject({
    version: expect.stringMatching(/^\d+\.\d+/),
    protocols: expect.arrayContaining(['http', 'ftp']),
  });
});

describe('options', () => {
  test('posts with a list of headers, which may be freed first', async () => {
    const list = new StringList(['Accept: application/json']).append('X-Two: 2');
    const easy = makeEasy({ URL: await serveEcho() });
    easy
      .setopt('CURLOPT_HTTPHEADER', list)
      .setopt('POSTFIELDS', '{"é":"\0"}')
      .setopt('CUSTOMREQUEST', 'PATCH');
    list.free();
    expect(JSON.parse(await performText(easy))).toMatchObject({
      method: 'PATCH',
      headers: { accept: 'application/json', 'x-two': '2' },
      body: '{"é":"\0"}',
    });
  });

  test('takes numbers, offsets past 32 bits, aliases and null', async () => {
    const url = await serveHttp(({ headers }, response) =>
      response
        .writeHead(206, { 'Content-Range': 'bytes 8589934592-8589934999/*' })
        .end(`${headers.range} ${headers['user-agent']} ${headers['accept-encoding']}`),
    );
    const easy = makeEasy({ RESUME_FROM_LARGE: 2n ** 33n, USERAGENT: 'x', ENCODING: 'gzip' });
    easy.setopt(10002, url).setopt('USERAGENT', null);
    expect(await performText(easy)).toBe('bytes=8589934592- undefined gzip');
  });

  test('measures a body whose size was taken away', async () => {
    const easy = makeEasy({ URL: await serveEcho(), POSTFIELDS: 'abc', POSTFIELDSIZE: -1 });
    expect(JSON.parse(await performText(easy)).body).toBe('abc');
  });

  test('trusts a certificate given as a blob', async (context) => {
    const [cert, key] = Object.values(makeCertificate(context)).map((path) => readFileSync(path));
    const port = await listen(createServer({ cert, key }, (_, response) => response.end('secure')));
    const easy = makeEasy({ URL: `https://127.0.0.1:${port}` });
    await expect(easy.perform()).rejects.toMatchObject({ curlCode: CURLE.PEER_FAILED_VERIFICATION });
    expect(await performText(easy.setopt('CAINFO_BLOB', cert))).toBe('secure');
  });

  test('reset forgets the options and keeps the connection', async () => {
    const URL = await serveEcho();
    const easy = makeEasy({ URL, POSTFIELDS: 'a', HTTPHEADER: ['X-A: 1'] });
    await easy.perform();
    const { method, headers } = JSON.parse(await performText(easy.reset().setopts({ URL, PROXY: '' })));
    expect([method, headers['x-a'], easy.getinfo('NUM_CONNECTS')]).toEqual(['GET', undefined, 0]);
  });
});

test('getinfo gives strings, integers, fractions, offsets and lists', async () => {
  const URL = await serveHttp((_, response) =>
    response.writeHead(201, { 'Content-Type': 'a/b', 'Set-Cookie': 'c=d' }).end('12345'),
  );
  const easy = makeEasy({ URL, COOKIEFILE: '' });
  await easy.perform();
  expect(
    ['CONTENT_TYPE', 'REDIRECT_URL', 'CURLINFO_RESPONSE_CODE', 0x200002, 'SIZE_DOWNLOAD_T', 'COOKIELIST'].map(
      (name) => easy.getinfo(name),
    ),
  ).toEqual(['a/b', null, 201, 201, 5, [expect.stringMatching(/\tc\td$/)]]);
  expect(easy.getinfo('TOTAL_TIME') * 1e6).toBeCloseTo(easy.getinfo('TOTAL_TIME_T'));
});

test("a failure has libcurl's number and words", async () => {
  const error = await makeEasy({ URL: `http://127.0.0.1:${await releasedPort()}` })
    .perform()
    .catch((error) => error);
  expect(error).toBeInstanceOf(CurlError);
  expect(error).toMatchObject({
    code: 'ERR_CURL',
    curlCode: 7,
    message: expect.stringMatching(/^failed to connect to 127/),
  });
});

describe('callbacks', () => {
  test('hear headers, progress and debugging output, and may ask for info', async () => {
    const heard = { headers: [], progress: [], debug: new Set(), status: 0 };
    const easy = makeEasy({
      URL: await serveHttp((_, response) => response.end('12345')),
      VERBOSE: true,
      HEADERFUNCTION: (line) => heard.headers.push(String(line)),
      XFERINFOFUNCTION: (progress) => heard.progress.push(progress),
      DEBUGFUNCTION: (kind) => heard.debug.add(kind),
      WRITEFUNCTION: () => (heard.status = easy.getinfo('RESPONSE_CODE')),
    });
    await easy.perform();
    expect(heard.headers[0]).toBe('HTTP/1.1 200 OK\r\n');
    expect(heard.progress.at(-1)).toEqual({ downloadTotal: 5, downloaded: 5, uploadTotal: 0, uploaded: 0 });
    expect([...heard.debug].sort()).toEqual(['data-in', 'header-in', 'header-out', 'text']);
    expect(heard.status).toBe(200);

    heard.progress = [];
    await easy.setopt('NOPROGRESS', true).perform();
    expect(heard.progress).toEqual([]);
  });

  test('a read callback may give more than is wanted', async () => {
    const data = randomBytes(3_000_000);
    let received;
    const URL = await serveHttp(async (request, response) => {
      received = await buffer(request);
      response.end();
    });
    const pieces = [data.subarray(0, 1), data.subarray(1)];
    await makeEasy({ URL, UPLOAD: true, READFUNCTION: async () => pieces.shift() }).perform();
    expect(received.equals(data)).toBe(true);
  });

  test('a challenge rewinds the upload through the seek callback', async () => {
    let pieces = ['ab', 'cd'];
    const easy = makeEasy({
      URL: await startDigestServer(),
      USERPWD: 'ann:secret',
      HTTPAUTH: CURLAUTH.ANY,
      UPLOAD: true,
      INFILESIZE_LARGE: 4,
      READFUNCTION: () => pieces.shift(),
      SEEKFUNCTION: (offset) => offset === 0 && Boolean((pieces = ['ab', 'cd'])),
    });
    expect(await performText(easy)).toBe('PUT abcd');
  });

  test.for(['WRITEFUNCTION', 'HEADERFUNCTION', 'READFUNCTION', 'XFERINFOFUNCTION', 'DEBUGFUNCTION'])(
    'what %s throws comes out of perform',
    async (name) => {
      const error = new RangeError('mine');
      const easy = makeEasy({ URL: await serveEcho(), UPLOAD: true, VERBOSE: true, DEBUGFUNCTION: () => {} });
      await expect(
        easy
          .setopt(name, () => {
            throw error;
          })
          .perform(),
      ).rejects.toBe(error);
      await expect(easy.setopt(name, () => Promise.reject(error)).perform()).rejects.toBe(error);
      await expect(easy.setopt(name, () => {}).perform()).resolves.toBeUndefined();
    },
  );
});

describe('pausing', () => {
  test('holds the server back until it is lifted', async () => {
    const [total, sent] = [2 ** 26, { bytes: 0 }];
    let received = 0;
    const easy = makeEasy({
      URL: await serveHttp((_, response) => flood(response, total, sent)),
      WRITEFUNCTION: (chunk) => (received += chunk.length),
    });
    easy.pause(CURLPAUSE.RECV);
    const done = easy.perform();
    expect(await settled(() => sent.bytes)).toBeLessThan(total / 2);
    expect(received).toBe(0);
    easy.pause(CURLPAUSE.CONT);
    await done;
    expect(received).toBe(total);
  });

  test('by a callback loses and repeats nothing, in either direction', async () => {
    const pauseOnce = (then) => {
      let paused = false;
      return (argument) => {
        if (paused) return then(argument);
        paused = true;
        setTimeout(() => easy.pause(CURLPAUSE.CONT), 20);
        return PAUSE;
      };
    };
    const [pieces, chunks] = [['up'], []];
    const easy = makeEasy({
      URL: await serveEcho(),
      UPLOAD: true,
      READFUNCTION: pauseOnce(() => pieces.shift()),
      WRITEFUNCTION: pauseOnce((chunk) => chunks.push(chunk)),
    });
    await easy.perform();
    expect(JSON.parse(chunks.join('')).body).toBe('up');
  });
});

describe('the event loop', () => {
  const mail = (URL, pieces = ['hello\r\n']) =>
    makeEasy({ URL, UPLOAD: true, MAIL_RCPT: ['a@example.org'], READFUNCTION: () => pieces.shift() });

  test('runs while libcurl blocks for the answer to a mail', async () => {
    const { url, heard } = await startSlowSmtp(() => sleep(50));
    await mail(url).perform();
    expect(heard.slice(-2)).toEqual(['hello', '.']);
  });

  test('an abort reaches libcurl even there', async () => {
    const { url, heard } = await startSlowSmtp(() => new Promise(() => {}));
    const controller = new AbortController();
    const done = mail(url).perform({ signal: controller.signal });
    await until(() => heard.includes('.'));
    controller.abort();
    await expect(done).rejects.toThrow(AbortError);
  });
});

test('an abort ends a wait for the server or for a callback, and leaves the handle usable', async () => {
  let controller = new AbortController();
  const easy = makeEasy({ URL: await serveHttp(() => controller.abort()) });
  await expect(easy.perform({ signal: controller.signal })).rejects.toThrow(AbortError);

  controller = new AbortController();
  easy.setopts({ URL: await serveEcho(), WRITEFUNCTION: () => new Promise(() => controller.abort()) });
  await expect(easy.perform({ signal: controller.signal })).rejects.toThrow(AbortError);
  await expect(easy.perform({ signal: controller.signal })).rejects.toThrow(AbortError);
  expect(JSON.parse(await performText(easy)).method).toBe('GET');
});

test('transfers that wait for each other all get a thread', async () => {
  const responses = [];
  const URL = await serveHttp((_, response) => {
    if (responses.push(response) === 6) for (const each of responses) each.end('together');
  });
  const texts = await Promise.all(Array.from({ length: 6 }, () => performText(makeEasy({ URL }))));
  expect(texts).toEqual(Array(6).fill('together'));
});
