import { generateKeyPairSync } from 'node:crypto';
import { readFileSync, symlinkSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { brotliCompressSync, gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { makeCertificate } from '../../support/protocols/python.js';
import { openClient } from '../../support/sockets.js';
import { serve } from './support.js';

test('clean URLs give each page under one spelling', async () => {
  const files = {
    'site/about.html': 'about',
    'site/v1.2.html': 'version',
    'site/blog.html': 'blog',
    'site/blog/post.html': 'post',
    'site/docs/index.html': 'docs',
    'site/.draft.html': 'secret',
  };
  const { ask, statusOf } = await serve(files, { cleanUrls: true });
  for (const [path, body] of Object.entries({
    about: 'about',
    'about.html': 'about',
    'v1.2': 'version',
    blog: 'blog',
    'blog/post': 'post',
  }))
    expect(await ask(`/${path}`)).toMatchObject({
      body,
      headers: { 'content-type': 'text/html; charset=utf-8' },
    });
  for (const [path, location] of Object.entries({
    '/about/?a': '/about?a',
    '/blog/': '/blog',
    '/docs': '/docs/',
  }))
    expect(await ask(path)).toMatchObject({ status: 301, headers: { location } });
  expect(await statusOf('/.draft')).toBe(404);
  expect(await (await serve(files)).statusOf('/about')).toBe(404);
});

test("a site's 404.html is the whole body of every 404", async () => {
  const { ask } = await serve({ 'site/404.html': 'lost', 'site/.env': 'secret' });
  const { etag } = (await ask('/404.html')).headers;
  for (const [path, headers] of [
    ['/a/b'],
    ['/.env'],
    ['/a', { range: 'bytes=1-' }],
    ['/a', { 'if-none-match': etag }],
  ])
    expect(await ask(path, { headers })).toMatchObject({
      status: 404,
      body: 'lost',
      headers: { 'content-type': 'text/html; charset=utf-8' },
    });
});

describe('precompressed files', () => {
  // The copies are longer than the file, as those of a tiny one are.
  const files = {
    'site/index.html': 'hi',
    'site/index.html.br': brotliCompressSync('hi'),
    'site/index.html.gz': gzipSync('hi'),
  };
  const taking = (codings, more) => ({ headers: { 'accept-encoding': codings, ...more } });

  test.for([
    ['gzip, deflate, br, zstd', 'br'],
    ['GZIP', 'gzip'],
    ['br;q=0.5, gzip', 'gzip'],
    ['br; q=0, *', 'gzip'],
    ['identity', undefined],
    ['gzip;q=0', undefined],
  ])('a client that takes %s gets %s', async ([codings, coding]) => {
    const { bytes, headers } = await (await serve(files)).ask('/', taking(codings));
    expect(headers['content-encoding']).toBe(coding);
    expect(headers).toMatchObject({ vary: 'Accept-Encoding', 'content-type': 'text/html; charset=utf-8' });
    expect(bytes).toEqual(Buffer.from(files[`site/index.html${{ br: '.br', gzip: '.gz' }[coding] ?? ''}`]));
  });

  test('a range, and a copy that is asked for by name, come as they are', async () => {
    const { ask } = await serve(files);
    expect((await ask('/', taking('br', { range: 'bytes=1-' }))).body).toBe('i');
    const { bytes, headers } = await ask('/index.html.gz', taking('gzip'));
    expect([String(gunzipSync(bytes)), headers['content-encoding']]).toEqual(['hi', undefined]);
  });

  test('a copy from an earlier build, or from outside the folder, is passed over', async () => {
    const { dir, ask } = await serve({ ...files, 'site/a': 'public', secret: gzipSync('secret') });
    utimesSync(join(dir, 'site/index.html'), 100.5, 100.5);
    utimesSync(join(dir, 'site/index.html.br'), 100.25, 100.25);
    utimesSync(join(dir, 'site/index.html.gz'), 100, 100);
    expect((await ask('/', taking('br, gzip'))).headers['content-encoding']).toBe('gzip');
    symlinkSync('../secret', join(dir, 'site/a.gz'));
    expect((await ask('/a', taking('gzip'))).body).toBe('public');
  });
});

test('headers replace ours, on every kind of response', async () => {
  const headers = { 'cache-control': 'max-age=60', 'Set-Cookie': ['a=1', 'b=2'] };
  const { ask } = await serve({ 'site/d/a': 'x' }, { headers });
  for (const path of ['/d/a', '/d', '/d/', '/missing'])
    expect((await ask(path)).headers).toMatchObject({
      'cache-control': 'max-age=60',
      'set-cookie': ['a=1', 'b=2'],
    });
  await expect(serve({ 'site/a': '' }, { headers: { a: 'b\r\nc: d' } })).rejects.toThrow('does not allow');
});

test('a certificate or key that will not do is named, and a silent client does not hold the server', async (context) => {
  const paths = makeCertificate(context);
  const [cert, key] = [readFileSync(paths.cert), readFileSync(paths.key)];
  const other = (more) =>
    generateKeyPairSync('ed25519').privateKey.export({ type: 'pkcs8', format: 'pem', ...more });
  for (const [tls, cause] of [
    [{ cert: key, key: cert }, 'the certificate is not one in PEM form'],
    [{ cert, key: cert }, 'the key is not a private key'],
    [{ cert, key: other() }, "the key is not the certificate's"],
    [{ cert, key: other({ cipher: 'aes-128-cbc', passphrase: 'word' }) }, 'the key has a passphrase'],
  ])
    await expect(serve({ 'site/a': '' }, { tls })).rejects.toThrow(cause);

  const { server, address } = await serve({ 'site/a': '' }, { tls: { cert, key } });
  await openClient(address);
  await server.close();
});
