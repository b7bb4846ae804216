import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:https';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { fileBody, openUrlReader } from '../../../src/lib/fetch/index.js';
import { savedForms, tempDir } from '../../support/files.js';
import { fetch, noise, record, sha256, startNginx, startTinyproxy } from '../../support/http.js';
import { run, startSundry, until } from '../../support/process.js';
import { listen } from '../../support/protocols/loopback.js';
import { makeCertificate } from '../../support/protocols/python.js';

const BIG = noise(5_000_000);
const VERSION = ['-w', '%{stderr}%{http_version}'];

describe('nginx', () => {
  test.for([
    ['plain', [], undefined, '1.1'],
    ['plain', ['--http2'], '2', '1.1'],
    ['secure', [], undefined, '1.1'],
    ['secure', ['--http2'], '2', '2'],
    ['h2c', ['--http2-prior-knowledge'], '2-prior-knowledge', '2'],
  ])(
    '%s with %j downloads, uploads and serves ranges',
    async ([kind, flags, httpVersion, version], context) => {
      const nginx = await startNginx(context, { big: BIG, small: 'x'.repeat(100) });
      const forbidden = ['-H', 'Connection: keep-alive', '-H', 'TE: gzip'];
      const whole = await fetch([
        `${nginx[kind]}/{big,big}`,
        '--cacert',
        nginx.ca,
        ...flags,
        ...VERSION,
        ...forbidden,
      ]);
      expect([sha256(whole.bytes), whole.stderr]).toEqual([
        sha256(Buffer.concat([BIG, BIG])),
        version + version,
      ]);

      const open = (path, options) =>
        openUrlReader(`${nginx[kind]}/${path}`, { httpVersion, tls: { caFile: nginx.ca }, ...options });
      expect(await open('big', { range: '10-19' }).readAll()).toEqual(BIG.subarray(10, 20));
      for (const [options, name, value, text] of [
        [{ compressed: true }, 'content-encoding', 'gzip', 'x'.repeat(100)],
        [{ method: 'HEAD' }, 'content-length', '100', ''],
      ]) {
        const reader = open('small', options);
        expect([(await reader.response()).header(name), await reader.readText()]).toEqual([value, text]);
      }
      await expect(open('none', { method: 'HEAD' }).readAll()).rejects.toMatchObject({
        curlCode: 22,
        status: 404,
      });
      await open('copy', { method: 'PUT', body: fileBody(join(nginx.root, 'big')) }).readAll();
      expect(sha256(readFileSync(join(nginx.root, 'copy')))).toBe(sha256(BIG));
    },
  );

  test.for([[[]], [['--http2']]])('resumes an interrupted download, with %j', async ([flags], context) => {
    const [nginx, cwd] = [await startNginx(context, { big: BIG }), tempDir()];
    const line = [
      `${nginx.secure}/big`,
      '-kO',
      '--checksum',
      sha256(BIG),
      '-C',
      '-',
      '-w',
      '%{http_code}',
      ...flags,
    ];
    const { child, done } = startSundry(['fetch', ...line, '--limit-rate', '50k'], { cwd });
    await until(() => statSync(join(cwd, 'big.part'), { throwIfNoEntry: false })?.size);
    child.kill('SIGTERM');
    expect(await done).toMatchObject({ status: 143 });
    expect(await fetch(line, { cwd })).toMatchObject({ status: 0, stdout: '206', stderr: '' });
    expect(await fetch(line, { cwd })).toMatchObject({ status: 0, stdout: '416', stderr: '' });
  });

  test('checks the certificate and its name', async (context) => {
    const { secure, plain, ca, client } = await startNginx(context, { a: 'ok' });
    const { port } = new URL(secure);
    const cwd = tempDir({ empty: '', saved: savedForms(readFileSync(ca, 'utf8'))['UTF-16LE'] });
    for (const [args, status, message] of [
      [[`${secure}/a`], 60, /self.signed certificate\nhint: .*--cacert/],
      [[`${secure}/a`, '--cacert', client.cert], 60, /cannot trust/],
      [
        [`https://other.test:${port}/a`, '--resolve', `other.test:${port}:127.0.0.1`, '--cacert', ca],
        60,
        /is for another name \(IP Address:127.0.0.1\)/,
      ],
      [[`${secure}/a`, '--cacert', 'missing'], 77, /'missing': no such file/],
      [[`${secure}/a`, '--cacert', 'empty'], 77, /holds no PEM certificate/],
      [
        [plain.replace('http', 'https'), '-k'],
        35,
        /handshake .* failed: (wrong version number|packet length too long)\n/,
      ],
      [[`${secure}/a`, '--cacert', 'saved'], 0, /^$/],
      [[`${secure}/a`, '-k'], 0, /^$/],
    ])
      expect(await fetch(args, { cwd })).toMatchObject({ status, stderr: expect.stringMatching(message) });
  });

  test("presents a client's certificate", async (context) => {
    const { mutual, ca, client } = await startNginx(context, { a: 'ok' });
    const cwd = tempDir();
    const locked = await run('openssl', ['pkey', '-in', client.key, '-aes128', '-passout', 'pass:open']);
    writeFileSync(join(cwd, 'both'), readFileSync(client.cert) + locked.stdout);
    for (const [flags, status] of [
      [[], 22],
      [['--cert', client.cert, '--key', client.key], 0],
      [['--cert', 'both:open'], 0],
      [['--cert', 'both'], 58],
      [['--cert', client.cert], 58],
    ])
      expect(await fetch([`${mutual}/a`, '--cacert', ca, ...flags], { cwd })).toMatchObject({ status });
  });
});

test('a proxy may itself speak TLS', async (context) => {
  const { cert, key } = makeCertificate(context);
  const proxy = createServer({ cert: readFileSync(cert), key: readFileSync(key) }, (request, response) =>
    response.end(request.url),
  );
  const { url } = await record();
  const flags = [`${url}/a`, '-x', `https://127.0.0.1:${await listen(proxy)}`];
  expect(await fetch([...flags, '--cacert', cert])).toMatchObject({ stdout: `${url}/a` });
  expect(await fetch([...flags, '-k'])).toMatchObject({ status: 60 });
});

describe('tinyproxy', () => {
  test('gets plain HTTP in absolute form, and HTTPS by CONNECT', async (context) => {
    const [nginx, proxy] = [await startNginx(context, { a: 'ok' }), await startTinyproxy(context)];
    expect(await fetch([`${nginx.plain}/a`], { env: { http_proxy: proxy.host } })).toMatchObject({
      stdout: 'ok',
    });
    await proxy.waitFor(new RegExp(`GET ${nginx.plain}/a HTTP/1.1`));
    const secure = await fetch([`${nginx.secure}/a`, '--cacert', nginx.ca, '--http2', ...VERSION], {
      env: { HTTPS_PROXY: `http://${proxy.host}` },
    });
    expect(secure).toMatchObject({ stdout: 'ok', stderr: '2' });
    await proxy.waitFor(new RegExp(`CONNECT ${new URL(nginx.secure).host} HTTP/1.1`));
  });

  test('gets its password, which the server does not', async (context) => {
    const [{ url, requests }, { host }] = [
      await record(),
      await startTinyproxy(context, 'BasicAuth ann secret'),
    ];
    expect(await fetch([url, '-x', host])).toMatchObject({
      status: 22,
      stderr: expect.stringContaining('407'),
    });
    expect(await fetch([url, '-px', host])).toMatchObject({
      status: 56,
      stderr: expect.stringContaining('407'),
    });
    const tunnelled = await fetch([url, '-vpx', `ann:secret@${host}`]);
    expect(tunnelled).toMatchObject({ stdout: 'ok', stderr: expect.not.stringMatching(/secret|YW5u/) });
    expect(await fetch([url, '-x', host, '-U', 'ann:secret'])).toMatchObject({ stdout: 'ok' });
    expect(await fetch([url, '-x', host, '--noproxy', '127.0.0.0/8'])).toMatchObject({ stdout: 'ok' });
    expect(requests.map(({ headers }) => headers['proxy-authorization'])).toEqual([
      undefined,
      undefined,
      undefined,
    ]);
  });
});
