import { createHash } from 'node:crypto';
import { chmodSync, existsSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { download, downloadAndUnpack } from '../../../src/lib/fetch/index.js';
import { savedForms, tempDir } from '../../support/files.js';
import { fetch, filesIn, record, serveFile, serveRaw, sha256 } from '../../support/http.js';
import { needPeers } from '../../support/peers.js';
import { run, shell } from '../../support/process.js';

const serveFiles = (files) =>
  record((response, { target }) =>
    target in files ? response.end(files[target]) : response.writeHead(404).end('none'),
  );

describe('files', () => {
  test('-o and -O pair with the URLs in order, and the rest goes to stdout', async () => {
    const { url } = await record((response, { target }) => response.end(target));
    const cwd = tempDir();
    const flags = ['-O', '-o', 'n#1', '-O', '--output-dir', 'x/y', '--create-dirs'];
    const result = await fetch([...flags, `${url}/d/a%20b?q`, `${url}/[1-2]`, `${url}/ë`, `${url}/rest`], {
      cwd,
    });
    expect(result).toMatchObject({ status: 0, stdout: '/rest', stderr: '' });
    expect(filesIn(join(cwd, 'x/y'))).toEqual({ 'a%20b': '/d/a%20b?q', n1: '/1', n2: '/2', ë: '/%C3%AB' });
  });

  test('a replaced file keeps its mode, and a symlink is written through', async () => {
    const { url } = await serveFile('new', { headers: { 'last-modified': 'Sun, 06 Nov 1994 08:49:37 GMT' } });
    const cwd = tempDir({ real: 'old' });
    chmodSync(join(cwd, 'real'), 0o750);
    symlinkSync('real', join(cwd, 'link'));
    await fetch([url, '-Ro', 'link'], { cwd });
    expect(filesIn(cwd)).toEqual({ real: 'new', link: 'new' });
    expect(lstatSync(join(cwd, 'link')).isSymbolicLink()).toBe(true);
    expect(statSync(join(cwd, 'real'))).toMatchObject({ mode: 0o100750, mtimeMs: 784111777000 });
  });

  test('a pipe is written directly, and an empty body makes an empty file', async () => {
    const { url } = await serveFiles({ '/a': 'data', '/empty': '' });
    const cwd = tempDir();
    const { stdout } = await shell(`sundry fetch ${url}/a -o >(cat) ${url}/empty -O`, { cwd });
    expect([stdout, filesIn(cwd)]).toEqual(['data', { empty: '' }]);
  });

  test.for([
    ['a short body', 'HTTP/1.1 200 OK\r\nContent-Length: 10\r\n\r\nshort', 18],
    ['unfinished chunks', 'HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n5\r\nshort\r\n', 18],
    ['a 404', 'HTTP/1.1 404 Not Found\r\n\r\ngone', 22],
    ['a 304', 'HTTP/1.1 304 Not Modified\r\n\r\n', 0],
  ])('%s leaves the old file whole', async ([, bytes, status]) => {
    const cwd = tempDir({ out: 'old' });
    expect(await fetch([await serveRaw(bytes), '-o', 'out', '--remove-on-error'], { cwd })).toMatchObject({
      status,
    });
    expect(filesIn(cwd)).toEqual({ out: 'old' });
  });

  test("another program's .part file is left alone", async () => {
    const { url } = await serveFile('new');
    const cwd = tempDir({ 'a.part': 'theirs', 'b.part.json': '{"theirs":1}' });
    await fetch([url, url, '-o', 'a', '-o', 'b'], { cwd });
    expect(filesIn(cwd)).toEqual({ a: 'new', b: 'new', 'a.part': 'theirs', 'b.part.json': '{"theirs":1}' });
  });

  test('a name with no room for .part is saved all the same', async () => {
    const [{ url }, cwd, name] = [await serveFile('new'), tempDir(), 'n'.repeat(255)];
    await fetch([url, '-o', name, '-C', '-'], { cwd });
    expect(filesIn(cwd)).toEqual({ [name]: 'new' });
  });

  test('an output that cannot be written fails with 23 before anything is asked', async () => {
    const { url, requests } = await record();
    const { status, stderr } = await fetch([url, url, url, '-o', 'no/file', '-o', '.', '-O'], {
      cwd: tempDir(),
    });
    expect([status, requests]).toEqual([23, []]);
    expect(stderr).toMatch(/'no\/file': no such file[^]*'\.': is a directory[^]*has no file name/);
  });

  test('an output that is an input is refused', async () => {
    const [{ url }, cwd] = [await record(), tempDir({ a: 'mine' })];
    expect(await fetch([url, '--data-binary', '@a', '-o', './a'], { cwd })).toMatchObject({ status: 2 });
    expect(filesIn(cwd)).toEqual({ a: 'mine' });
  });

  test('a gzip coding is saved as sent, and undone only by --compressed', async () => {
    const packed = gzipSync('text');
    const { url } = await serveFile(packed, { headers: { 'content-encoding': 'gzip' } });
    expect((await fetch([url])).bytes).toEqual(packed);
    expect((await fetch([url, '--compressed'])).stdout).toBe('text');
  });

  test('--etag-save and --etag-compare skip what has not changed', async () => {
    const { url } = await record((response, { headers }, index) =>
      response
        .writeHead(headers['if-none-match'] === '"v"' ? 304 : 200, { etag: '"v"' })
        .end(`copy ${index}`),
    );
    const cwd = tempDir();
    for (let count = 0; count < 2; count++)
      await fetch([url, '-o', 'out', '--etag-save', 'tag', '--etag-compare', 'tag'], { cwd });
    expect(filesIn(cwd)).toEqual({ out: 'copy 0', tag: '"v"\n' });
  });
});

describe('-J', () => {
  const suggest = (name) =>
    serveFile('new', { headers: { 'content-disposition': `attachment; filename="${name}"` } });

  test('keeps the name inside the output folder', async () => {
    const cwd = tempDir({ 'deep/out/keep': '' });
    const { stdout } = await fetch(
      ['-OJ', (await suggest('../../up.txt')).url, '--output-dir', 'deep/out', '-w', '%{filename_effective}'],
      { cwd },
    );
    expect(stdout).toBe('deep/out/up.txt');
    expect(readdirSync(cwd, { recursive: true }).sort()).toEqual([
      'deep',
      'deep/out',
      'deep/out/keep',
      'deep/out/up.txt',
    ]);
  });

  test('replaces neither a file nor a dangling symlink', async () => {
    const cwd = tempDir({ mine: 'old' });
    symlinkSync('elsewhere', join(cwd, 'link'));
    for (const name of ['mine', 'link'])
      expect(await fetch(['-OJ', (await suggest(name)).url], { cwd })).toMatchObject({ status: 23 });
    expect(readdirSync(cwd)).toEqual(['link', 'mine']);
    expect(readFileSync(join(cwd, 'mine'), 'utf8')).toBe('old');
  });
});

describe('--checksum', () => {
  const digest = sha256('data');
  const list = `${sha256('other')}  other.bin\n${sha256('wrong')}  arm/tool.bin\n${digest} *x64/tool.bin\n`;
  const files = { '/x64/tool.bin': 'data', '/SHA256SUMS': list, '/tool.sha256': digest };

  test.for([
    `sha256:${digest}`,
    digest.toUpperCase(),
    `sha512-${createHash('sha512').update('data').digest('base64')}`,
    'URL/SHA256SUMS',
    'URL/tool.sha256',
    'list.txt',
  ])('takes %s', async (checksum) => {
    const { url } = await serveFiles({ ...files, '/tool': 'data' });
    const cwd = tempDir({ 'list.txt': savedForms(list)['UTF-16LE'] });
    const file = checksum.endsWith('.sha256') ? 'tool' : 'x64/tool.bin';
    const place = checksum.replace('URL', url).replace('list.txt', join(cwd, 'list.txt'));
    await download(`${url}/${file}`, join(cwd, 'out'), { checksum: place });
    expect(filesIn(cwd).out).toBe('data');
  });

  test.for([[[]], [['-i']], [['-o', 'out']], [['-o', 'new']], [['-s', '--extract', 'new']]])(
    'a mismatch shows both digests and gives nothing, with %j',
    async ([flags]) => {
      const { url } = await serveFile('tampered');
      const cwd = tempDir({ out: 'old' });
      const { status, stdout, stderr } = await fetch([url, '--checksum', digest, ...flags], {
        cwd,
        env: { TMPDIR: cwd },
      });
      expect([status, stdout, filesIn(cwd)]).toEqual([1, '', { out: 'old' }]);
      expect(stderr).toMatch(new RegExp(`${sha256('tampered')}.*${digest}`));
    },
  );

  test.for([
    ['sha256:abc', 2, /64 hex digits, not 3/],
    ['SUMS', 2, /neither a digest nor a file/],
    ['URL/SHA256SUMS', 1, /has no checksum for 'unlisted'/],
    ['URL/x64/tool.bin', 1, /holds no checksums/],
    ['URL/missing', 22, /missing' answered 404/],
  ])('%s fails before the download', async ([checksum, status, message]) => {
    const { url, requests } = await serveFiles(files);
    const result = await fetch([`${url}/unlisted`, '--checksum', checksum.replace('URL', url)], {
      cwd: tempDir(),
    });
    expect(result).toMatchObject({ status, stderr: expect.stringMatching(message) });
    expect(requests.map(({ target }) => target)).not.toContain('/unlisted');
  });

  test('a list gets the credentials only on the same origin', async () => {
    const [home, away] = [await serveFiles(files), await serveFiles(files)];
    for (const { url } of [home, away])
      await fetch([
        `${home.url}/x64/tool.bin`,
        '-u',
        'a:b',
        '-H',
        'X-Token: t',
        '--checksum',
        `${url}/SHA256SUMS`,
      ]);
    expect(home.requests[0]).toMatchObject({
      target: '/SHA256SUMS',
      headers: { authorization: 'Basic YTpi', 'x-token': 't' },
    });
    expect(Object.keys(away.requests[0].headers).sort()).toEqual(['accept', 'host', 'user-agent']);
  });
});

describe('--extract', () => {
  test.for([
    ['tar', 'czf'],
    ['zip', '-qr'],
  ])('unpacks what %s made', async ([program, flag], context) => {
    needPeers(context, program);
    const source = tempDir({ 'top/a': '1', 'top/b': '2' });
    await run(program, [flag, 'made.bin', 'top'], { cwd: source });
    const bytes = readFileSync(join(source, 'made.bin'));
    const [{ url }, cwd] = [await serveFile(bytes), tempDir()];
    const flags = [url, '--checksum', sha256(bytes), '--strip', '1', '--extract'];
    expect(await fetch([...flags, 'one'], { cwd, env: { TMPDIR: cwd } })).toMatchObject({
      status: 0,
      stdout: '',
    });
    await fetch([...flags, 'two', '-o', 'kept'], { cwd });
    expect(readdirSync(cwd)).toEqual(['kept', 'one', 'two']);
    for (const folder of ['one', 'two']) expect(filesIn(join(cwd, folder))).toEqual({ a: '1', b: '2' });
  });

  test('takes members, and fails on one that is missing or on a --strip that leaves nothing', async () => {
    const source = tempDir({ 'top/bin/a': '1', 'top/bin/b': '2', 'top/doc': '3' });
    const [{ url }, cwd] = [
      await serveFile((await run('tar', ['c', 'top'], { cwd: source })).bytes),
      tempDir(),
    ];
    const extract = async (...flags) => (await fetch([url, '--extract', 'out', ...flags], { cwd })).status;
    expect([await extract('--member', 'top/doc', '--member', 'no'), await extract('--strip', '3')]).toEqual([
      1, 1,
    ]);
    expect(readdirSync(cwd)).toEqual([]);
    await extract('--member', '*/bin', '--exclude', 'b', '--strip', '2');
    expect(filesIn(join(cwd, 'out'))).toEqual({ a: '1' });
  });

  test('takes a tar with no end marker only if it is verified, or when told to', async () => {
    const bytes = (await run('tar', ['c', 'a'], { cwd: tempDir({ a: '1' }) })).bytes.subarray(0, 1024);
    const [{ url }, cwd] = [await serveFile(bytes), tempDir()];
    expect(await fetch([url, '--extract', '.'], { cwd })).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(new RegExp(`${url}[^]*--allow-unended`)),
    });
    await fetch([url, '--extract', 'told', '--allow-unended'], { cwd });
    await downloadAndUnpack(url, join(cwd, 'verified'), { checksum: sha256(bytes) });
    expect(['told', 'verified'].map((name) => filesIn(join(cwd, name)))).toEqual([{ a: '1' }, { a: '1' }]);
  });

  test.for([
    ['/my%20tool.gz', 'my tool'],
    ['/latest', 'suggested'],
  ])('names the one compressed file at %s', async ([path, name]) => {
    const { url } = await record((response, { target }) =>
      target === '/42'
        ? response.setHeader('content-disposition', 'attachment; filename=../suggested.gz').end(gzipSync('x'))
        : response.writeHead(302, { location: '/42' }).end(),
    );
    const dir = tempDir();
    await downloadAndUnpack(url + path, dir);
    expect(filesIn(dir)).toEqual({ [name]: 'x' });
  });

  test('names the URL when the body is no archive', async () => {
    const [{ url }, cwd] = [await serveFile('<html>'), tempDir()];
    expect(await fetch([url, '--extract', 'out'], { cwd })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(url),
    });
    expect(existsSync(join(cwd, 'out'))).toBe(false);
  });
});
