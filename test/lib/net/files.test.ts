import { execFileSync } from 'node:child_process';
import {
  chmodSync,
  mkdirSync,
  readdirSync,
  readlinkSync,
  rmSync,
  symlinkSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { FileNotFoundError, NotADirectoryError } from '../../../src/lib/errors/index.js';
import { serveFiles } from '../../../src/lib/net/index.js';
import { tempDir } from '../../support/files.js';
import { until } from '../../support/process.js';
import { get, openClient, owned, readAll } from '../../support/sockets.js';
import { serve } from './support.js';

const linksIn = (html) => [...html.matchAll(/<td><a href="([^"]*)"/g)].map(([, href]) => href);

describe('files', () => {
  test.each([
    ['a.html', 'text/html; charset=utf-8'],
    ['a.mjs', 'text/javascript; charset=utf-8'],
    ['a.cjs', 'text/javascript; charset=utf-8'],
    ['a.wasm', 'application/wasm'],
    ['a.PNG', 'image/png'],
    ['a', 'application/octet-stream'],
  ])('%s is %s', async (name, type) => {
    const { ask } = await serve({ [`site/${name}`]: 'x' });
    expect(await ask(`/${name}?v=1`)).toMatchObject({
      status: 200,
      body: 'x',
      headers: { 'content-type': type },
    });
  });

  test('ranges', async () => {
    const { ask } = await serve({ 'site/a': '0123456789' });
    const part = (range, more) => ask('/a', { headers: { range, ...more } });
    expect(await part('bytes=2-4')).toMatchObject({
      status: 206,
      body: '234',
      headers: { 'content-range': 'bytes 2-4/10' },
    });
    expect((await part('bytes=-2')).body).toBe('89');
    expect(await part('bytes=10-')).toMatchObject({
      status: 416,
      headers: { 'content-range': 'bytes */10' },
    });
    expect(await part('bytes=2-', { 'if-range': '"old"' })).toMatchObject({
      status: 200,
      body: '0123456789',
    });
  });

  test('HEAD and conditional requests', async () => {
    const { dir, ask, statusOf } = await serve({ 'site/a': 'abc', 'site/empty': '' });
    const { body, headers } = await ask('/a', { method: 'HEAD' });
    expect([body, headers['content-length']]).toEqual(['', '3']);
    expect(await statusOf('/a', { headers: { 'if-none-match': headers.etag } })).toBe(304);
    expect(await statusOf('/a', { headers: { 'if-modified-since': headers['last-modified'] } })).toBe(304);
    expect(await statusOf('/a', { headers: { 'if-match': '"other"' } })).toBe(412);
    const resume = { headers: { range: 'bytes=1-', 'if-range': headers.etag } };
    expect(headers.etag).not.toMatch(/^W/);
    expect((await ask('/a', resume)).body).toBe('bc');
    writeFileSync(join(dir, 'site/a'), 'changed');
    expect((await ask('/a', resume)).body).toBe('changed');
    expect((await ask('/a', { headers: { 'if-none-match': headers.etag } })).body).toBe('changed');
    expect(await ask('/empty')).toMatchObject({ status: 200, body: '' });
  });

  test('no request leaves its file open', async () => {
    const { dir, address, ask } = await serve({ 'site/a': Buffer.alloc(32 * 2 ** 20) });
    await ask('/a', { method: 'HEAD' });
    for (const headers of [{ range: 'bytes=0-1' }, { range: 'bytes=99999999-' }, { 'if-none-match': '*' }])
      await ask('/a', { headers });
    // The second response of each pair is queued behind the first when the client goes.
    for (const patient of [true, false]) {
      const client = await openClient(address);
      await client.write('GET /a HTTP/1.1\r\nHost: localhost\r\n\r\n'.repeat(2));
      if (patient) await client.hasNext();
      client.reset();
    }
    await ask('/missing');
    const holds = (fd) => {
      try {
        return readlinkSync(`/proc/self/fd/${fd}`).startsWith(dir);
      } catch {
        return false;
      }
    };
    expect(await until(() => !readdirSync('/proc/self/fd').some(holds), 'the file to close')).toBe(true);
  });

  test('a file that shrinks on its way ends the connection, and is reported', async () => {
    const events = [];
    const size = 64 * 2 ** 20;
    const { dir, address } = await serve(
      { 'site/a': Buffer.alloc(size) },
      { onEvent: (event) => events.push(event) },
    );
    const client = await openClient(address);
    await client.write('GET /a HTTP/1.1\r\nHost: localhost\r\n\r\n');
    await client.hasNext();
    truncateSync(join(dir, 'site/a'), 1);
    expect((await readAll(client)).length).toBeLessThan(size);
    expect(await until(() => events[0])).toMatchObject({ path: '/a', status: 200, complete: false });
  });

  test('64 KiB of headers are taken, and nonsense is refused', async () => {
    const { address, statusOf } = await serve({ 'site/a': 'x' });
    expect(await statusOf('/a', { headers: { cookie: 'a'.repeat(65_500) } })).toBe(200);
    const client = await openClient(address);
    await client.write('nonsense\r\n\r\n');
    expect(await client.readLine()).toBe('HTTP/1.1 400 Bad Request');
  });

  test('a file that is rewritten with the same size and time is never stale', async () => {
    const { dir, ask } = await serve({ 'site/a': '0' });
    for (const content of '123456789') {
      writeFileSync(join(dir, 'site/a'), content);
      utimesSync(join(dir, 'site/a'), 1, 1);
      expect((await ask('/a')).body).toBe(content);
    }
  });

  test('only reading methods are allowed', async () => {
    const { ask } = await serve({ 'site/a': 'x' });
    expect(await ask('/a', { method: 'DELETE' })).toMatchObject({
      status: 405,
      headers: { allow: 'GET, HEAD, OPTIONS' },
    });
  });

  test.skipIf(process.getuid() === 0)('a file that cannot be read is forbidden', async () => {
    const { dir, statusOf } = await serve({ 'site/a': 'x' });
    chmodSync(join(dir, 'site/a'), 0);
    expect(await statusOf('/a')).toBe(403);
  });

  test('what is served must be a folder', async () => {
    const dir = tempDir({ a: 'x' });
    await expect(serveFiles(join(dir, 'a'), { port: 0 })).rejects.toThrow(NotADirectoryError);
    await expect(serveFiles(join(dir, 'b'), { port: 0 })).rejects.toThrow(FileNotFoundError);
  });
});

describe('folders', () => {
  test('a folder gains its slash on this server, and then gives its index.html', async () => {
    const { ask, statusOf } = await serve({ 'site/a b/index.html': 'home' });
    expect(await ask('//a%20b?q=1')).toMatchObject({ status: 301, headers: { location: '/a%20b/?q=1' } });
    expect((await ask('/a%20b/')).body).toBe('home');
    expect(await statusOf('/a%20b/index.html/')).toBe(404);
  });

  test('a listing has folders first and numbers in order', async () => {
    const { ask } = await serve({
      'site/d/f10': '',
      'site/d/f9': '',
      'site/d/z/index.html/a': '',
      'site/d/G': '',
    });
    expect(linksIn((await ask('/d/')).body)).toEqual(['../', 'z/', 'f9', 'f10', 'G']);
    expect(linksIn((await ask('/d/z/')).body)).toEqual(['../', 'index.html/']);
  });

  test('odd names stay text, and each link gives its own file', async () => {
    const names = [
      'a b',
      '100%',
      '%41',
      'a#b?c',
      'a+b&c',
      'a..b',
      'x..',
      'a\\..\\b',
      'é日本🙂',
      'line\nbreak',
      'a:b',
      '<b>"x\'',
    ];
    const { dir, ask } = await serve(Object.fromEntries(names.map((name) => [`site/<i>/${name}`, name])));
    writeFileSync(Buffer.from(`${dir}/site/<i>/caf\xe9`, 'latin1'), 'not UTF-8');
    const { body } = await ask('/%3Ci%3E/');
    expect(body).not.toMatch(/<[bi]>/);
    const contents = [];
    for (const href of linksIn(body).slice(1))
      contents.push((await ask(new URL(href, 'http://localhost/%3Ci%3E/').pathname)).body);
    expect(contents.sort()).toEqual([...names, 'not UTF-8'].sort());
    expect((await ask('/%3Ci%3E/100%')).body).toBe('100%');
  });
});

describe('what stays private', () => {
  const tree = {
    'site/a': 'public',
    'site/.env': 'secret',
    'site/.git/b': 'secret',
    'site-2/c': 'secret',
    c: 'secret',
  };

  test('no path leaves the folder', async () => {
    const { dir, ask, statusOf } = await serve(tree, { hidden: true });
    for (const path of [
      '/../c',
      '/%2e%2e/c',
      '/..%2fc',
      '/a%00',
      '/x/../../site-2/c',
      'http://localhost/../c',
    ])
      expect(await statusOf(path), path).toBe(400);
    for (const path of [`/${dir}/c`, '/%252e%252e/c', '/..\\c', `/${'x'.repeat(5000)}`])
      expect(await statusOf(path), path).toBe(404);
    expect((await ask('http://localhost/./a')).body).toBe('public');
  });

  test('links work inside the folder only, and special files not at all', async () => {
    const { dir, ask, statusOf } = await serve(tree);
    const refused = {
      out: '../c',
      up: '..',
      sibling: '../site-2/c',
      dot: '.env',
      broken: 'nothing',
      loop: 'loop',
    };
    mkdirSync(join(dir, 'site/d'));
    for (const [name, target] of Object.entries({ ...refused, 'in.txt': 'a', 'd/index.html': '../../c' }))
      symlinkSync(target, join(dir, 'site', name));
    execFileSync('mkfifo', [join(dir, 'site/fifo')]);
    for (const name of [...Object.keys(refused), 'up/c', 'up/', 'fifo', 'd/index.html'])
      expect(await statusOf(`/${name}`), name).toBe(404);
    expect(await ask('/in.txt')).toMatchObject({
      body: 'public',
      headers: { 'content-type': 'text/plain; charset=utf-8' },
    });
    expect(linksIn((await ask('/')).body)).toEqual(['d/', 'a', 'in.txt']);
    expect(linksIn((await ask('/d/')).body)).toEqual(['../']);
  });

  test.each([false, true])('dotfiles with hidden: %s', async (hidden) => {
    const { ask, statusOf } = await serve(tree, { hidden });
    for (const path of ['/.env', '/%2eenv', '/.git/b', '/.git/'])
      expect(await statusOf(path)).toBe(hidden ? 200 : 404);
    expect(linksIn((await ask('/')).body)).toEqual(hidden ? ['.git/', '.env', 'a'] : ['a']);
  });

  test('.well-known and linked packages are served, and what hides in them is not', async () => {
    const store = 'site/node_modules/.pnpm';
    const { dir, ask, statusOf } = await serve({
      ...tree,
      'site/.well-known/a': 'public',
      'site/.well-known/.b': 'secret',
      [`${store}/lit@3/node_modules/lit/i.js`]: 'public',
      [`${store}/lit@3/node_modules/lit/.npmrc`]: 'secret',
      [`${store}/lock.yaml`]: 'secret',
      'site/.pnpm/a': 'secret',
    });
    const links = { lit: '.pnpm/lit@3/node_modules/lit', env: '../.env', other: '../.pnpm', store: '.pnpm' };
    for (const [name, target] of Object.entries(links))
      symlinkSync(target, join(dir, 'site/node_modules', name));
    for (const path of ['/.well-known/a', '/node_modules/lit/i.js'])
      expect((await ask(path)).body).toBe('public');
    expect(await statusOf('/.well-known/.b')).toBe(404);
    for (const path of ['lit/.npmrc', '.pnpm/lock.yaml', '.pnpm/', 'env', 'other/a', 'store/'])
      expect(await statusOf(`/node_modules/${path}`), path).toBe(404);
  });

  test('a served link may be repointed, and then bounds what is served', async () => {
    const dir = tempDir({ 'r1/a': 'one', 'r1/next/a': 'two' });
    symlinkSync('../a', join(dir, 'r1/next/old'));
    symlinkSync('r1', join(dir, 'current'));
    const { address } = owned(await serveFiles(join(dir, 'current'), { port: 0 }));
    expect((await get(address, '/a')).body).toBe('one');
    rmSync(join(dir, 'current'));
    expect((await get(address, '/a')).status).toBe(404);
    symlinkSync('r1/next', join(dir, 'current'));
    expect([(await get(address, '/a')).body, (await get(address, '/old')).status]).toEqual(['two', 404]);
  });

  test('the folder itself may be a link, or lie under a dot', async () => {
    const dir = tempDir({ '.cache/site/a': 'x' });
    symlinkSync('.cache/site', join(dir, 'link'));
    const { address } = owned(await serveFiles(join(dir, 'link'), { port: 0 }));
    expect((await get(address, '/a')).body).toBe('x');
  });
});

test('spa gives the app for pages, and still a 404 for missing assets', async () => {
  const files = { 'site/index.html': 'app', 'site/assets/a.js': 'code', 'site/docs/index.html': 'docs' };
  const { ask, statusOf } = await serve(files, { spa: true });
  const bodies = await Promise.all(
    ['/users/7', '/assets/', '/assets/a.js', '/docs/'].map((path) => ask(path)),
  );
  expect(bodies.map(({ body }) => body)).toEqual(['app', 'app', 'code', 'docs']);
  expect((await ask('/users/j.doe', { headers: { accept: 'text/html,*/*' } })).body).toBe('app');
  expect([await statusOf('/assets/b.js'), await statusOf('/.env')]).toEqual([404, 404]);
});

test.each([false, true])('cors: %s', async (cors) => {
  const { ask } = await serve({ 'site/a': 'x' }, { cors });
  for (const path of ['/a', '/missing'])
    expect((await ask(path)).headers['access-control-allow-origin']).toBe(cors ? '*' : undefined);
  const preflight = await ask('/a', {
    method: 'OPTIONS',
    headers: { 'access-control-request-headers': 'range' },
  });
  expect(preflight.status).toBe(204);
  expect(preflight.headers['access-control-allow-headers']).toBe(cors ? 'range' : undefined);
});
