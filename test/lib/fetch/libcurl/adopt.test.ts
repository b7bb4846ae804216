import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { CURL_TIMECOND } from '../../../../src/lib/curl/index.js';
import { download, openUrlReader, openUrlWriter } from '../../../../src/lib/fetch/index.js';
import { record, serveFile } from '../../../support/http.js';

/** `/301` and so on answer with that status, and lead to `/end`. */
const serve = () =>
  record((response, { target }) =>
    response.writeHead(Number(target.slice(1)) || 200, { location: '/end' }).end(target),
  );

function read(url, settings, options) {
  const reader = openUrlReader(url, options);
  for (const [name, value] of Object.entries(settings)) reader.setopt(name, value);
  return reader.readText().catch((error) => error.curlCode ?? error.message);
}

test.for([
  [
    { USERAGENT: 'zz', REFERER: 'r', COOKIE: 'a=1' },
    { headers: { 'user-agent': 'zz', referer: 'r', cookie: 'a=1' } },
  ],
  [
    { HTTPHEADER: ['User-Agent: list'], USERAGENT: 'zz' },
    { headers: { 'user-agent': 'list', 'x-own': '1' } },
  ],
  [{ RANGE: '1-2' }, { headers: { range: 'bytes=1-2' } }],
  [
    { POSTFIELDS: 'a=1', POSTFIELDSIZE: 2 },
    { method: 'POST', body: 'a=' },
  ],
  [{ NOBODY: true }, { method: 'HEAD' }],
  [{ CUSTOMREQUEST: 'DELETE' }, { method: 'DELETE' }],
  [{ USERPWD: 'a:b' }, { headers: { authorization: 'Basic YTpi' } }],
  [
    { TIMECONDITION: CURL_TIMECOND.IFMODSINCE, TIMEVALUE: 784111777 },
    { headers: { 'if-modified-since': 'Sun, 06 Nov 1994 08:49:37 GMT' } },
  ],
])('%j shapes the request', async ([settings, expected]) => {
  const { url, requests } = await serve();
  await read(url, settings, { headers: { 'X-Own': '1' } });
  expect(requests).toMatchObject([expected]);
});

test.for([
  ['302', {}, '/end'],
  ['302', { FOLLOWLOCATION: false }, '/302'],
  ['302', { FOLLOWLOCATION: true, MAXREDIRS: 0 }, 47],
  ['302', { MAXREDIRS: -1 }, '/end'],
  ['302', { REDIR_PROTOCOLS: 2 }, 1],
  ['404', { FAILONERROR: false }, '/404'],
  ['404', { FAILONERROR: true }, 22],
  ['200', { URL: 'http://127.0.0.1/' }, "the option 'URL' cannot be set on this transfer"],
])('/%s with %j gives %s', async ([path, settings, expected]) =>
  expect(await read(`${(await serve()).url}/${path}`, settings)).toBe(expected),
);

test('a post becomes a GET after a redirect, unless POSTREDIR says otherwise', async () => {
  const { url, requests } = await serve();
  for (const POSTREDIR of [0, 2]) await read(`${url}/302`, { POSTFIELDS: 'a', POSTREDIR });
  expect(requests.map(({ method, body }) => method + body)).toEqual(['POSTa', 'GET', 'POSTa', 'POSTa']);
});

test('another origin is reached in the same way, but gets no secret', async () => {
  const proxy = await record((response, { target }) =>
    response.writeHead(target.includes('home') ? 302 : 200, { location: 'http://away.test/' }).end(),
  );
  const settings = {
    PROXY: proxy.url,
    USERAGENT: 'zz',
    USERPWD: 'a:b',
    COOKIE: 'a=1',
    HTTPHEADER: ['X-Token: t'],
  };
  await read('http://home.test/', settings, { proxy: proxy.url });
  const { target, headers } = proxy.requests[1];
  expect([target, headers['user-agent'], headers.authorization, headers.cookie, headers['x-token']]).toEqual([
    'http://away.test/',
    'zz',
    undefined,
    undefined,
    undefined,
  ]);
});

test('ACCEPT_ENCODING decodes the body once', async () => {
  const { url } = await serveFile(gzipSync('text'), { headers: { 'content-encoding': 'gzip' } });
  for (const compressed of [false, true])
    expect(await read(url, { ACCEPT_ENCODING: '' }, { compressed })).toBe('text');
});

test('HTTPHEADER does not keep a download from resuming', async () => {
  const file = await serveFile('0123456789', { cuts: [4] });
  const options = { curlOptions: [['CURLOPT_HTTPHEADER', ['X-A: 1']]], retry: { count: 1, delay: 0 } };
  await download(file.url, { write: async () => {} }, options);
  expect(file.requests[1].headers).toMatchObject({ range: 'bytes=4-', 'x-a': '1' });
});

test('a writer takes INFILESIZE and USERAGENT', async () => {
  const { url, requests } = await serve();
  const writer = openUrlWriter(url).setopt('INFILESIZE', 2).setopt('USERAGENT', 'zz');
  await writer.write('hi');
  await writer.close();
  expect(requests).toMatchObject([
    { method: 'PUT', body: 'hi', headers: { 'content-length': '2', 'user-agent': 'zz' } },
  ]);
});
