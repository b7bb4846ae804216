import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createServer as createHttp2Server } from 'node:http2';
import { createServer } from 'node:net';
import { createServer as createTlsServer } from 'node:tls';
import { describe, expect, test } from 'vitest';
import { CurlCode, download, openUrlReader, TransferError } from '../../../src/lib/fetch/index.js';
import { Login } from '../../../src/lib/fetch/login.js';
import { resolveLocation } from '../../../src/lib/fetch/request/url.js';
import { tempDir } from '../../support/files.js';
import { fetch, filesIn, record, serveRaw } from '../../support/http.js';
import { needPeers } from '../../support/peers.js';
import { shell, sundry } from '../../support/process.js';
import { listen } from '../../support/protocols/loopback.js';
import { makeCertificate } from '../../support/protocols/python.js';

const CHUNKED = 'HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n1\r\nx\r\n0\r\nState: failed\r\n\r\n';
const hash = (algorithm, ...parts) => createHash(algorithm).update(parts.join(':')).digest('hex');

/** Runs a line with the real tool and with ours, and expects the same of both. */
async function compare(context, line, { url, requests = [] }, files = {}) {
  needPeers(context, line.split(' ')[0]);
  const sides = [];
  for (const prefix of ['', 'sundry ']) {
    const cwd = tempDir(files);
    const { status, stdout } = await shell(prefix + line, { cwd, env: { U: url }, input: '12345' });
    const sent = requests.splice(0).map(({ method, target, headers, body }) => ({
      line: `${method} ${target}`,
      framing: [headers['content-length'], headers['transfer-encoding']],
      login: headers.authorization?.replace(/(cnonce|response)="[^"]*"/g, ''),
      body,
    }));
    sides.push({ status, stdout, files: filesIn(cwd), sent });
  }
  expect(sides[1]).toEqual(sides[0]);
  return sides[1];
}

/** Takes ann's password by Digest, redirects `/go`, and lets the nonce `old` go stale. */
function serveDigest(algorithm = 'MD5', firstNonce = 'new') {
  const name = algorithm.replace('-sess', '').replace('SHA-', 'sha');
  return record((response, { method, target, headers: { authorization = '' } }) => {
    response.sendDate = false;
    const got = Object.fromEntries(
      [...authorization.matchAll(/(\w+)="?([^",]*)/g)].map((match) => match.slice(1)),
    );
    let secret = hash(name, 'ann', 'a, b', 'sécret');
    if (algorithm.endsWith('-sess')) secret = hash(name, secret, got.nonce, got.cnonce);
    const isRight =
      got.response === hash(name, secret, got.nonce, got.nc, got.cnonce, 'auth', hash(name, method, target));
    if (isRight && got.nonce === 'new')
      return response.writeHead(target === '/go' ? 302 : 200, { location: '/end' }).end('in');
    const nonce = isRight ? 'nonce="new", stale=true' : `nonce="${firstNonce}"`;
    const digest = `Digest realm="a, b", ${nonce}, qop="auth-int, auth", opaque="o", algorithm=${algorithm}`;
    response.writeHead(401, { 'www-authenticate': `Basic realm="x", ${digest}` }).end('out');
  });
}

describe('a challenge', () => {
  test.for([
    ['curl -siL --anyauth -u ann:sécret $U/go', 0],
    ['curl -s -D - --digest -u ann:sécret -d a=1 "$U/x?y"', 0],
    ['curl -sf --anyauth -u ann:wrong $U', 22],
  ])('%s', async ([line, status], context) => {
    expect(await compare(context, line, await serveDigest())).toMatchObject({ status });
  });

  test.for(['MD5-sess', 'SHA-256', 'SHA-512-256'])(
    'is met with %s, and again for a stale nonce',
    async (algorithm) => {
      const { url, requests } = await serveDigest(algorithm, 'old');
      const auth = { username: 'ann', password: 'sécret', kind: 'any' };
      expect([await openUrlReader(url, { auth }).readText(), requests.length]).toEqual(['in', 3]);
    },
  );

  test('that this libcurl cannot meet is left to its own choice', async () => {
    const kinds = [];
    const hop = { url: new URL('http://a.test'), headers: [], credentials: { username: 'ann', kind: 'any' } };
    await new Login({}).send(hop, async ({ credentials }) => {
      kinds.push(credentials?.kind);
      if (credentials?.kind === 'negotiate') throw new TransferError(CurlCode.notBuiltIn, 'not built in');
      return { answer: { status: 401, headers: [['WWW-Authenticate', 'Negotiate, NTLM']], close() {} } };
    });
    expect(kinds).toEqual([undefined, 'negotiate', 'any']);
  });

  test('by Digest lets a stream be sent once, after it', async () => {
    const { url, requests } = await serveDigest();
    const auth = { username: 'ann', password: 'sécret', kind: 'digest' };
    await openUrlReader(url, { auth, body: [Buffer.from('once')] }).readText();
    expect(requests.map(({ body }) => body)).toEqual(['', 'once']);
  });
});

describe("the user's Content-Length", () => {
  test.for([
    "curl -s -X POST -H 'Content-Length: 0' $U",
    "curl -s -T - -H 'Transfer-Encoding:' -H 'Content-Length: 5' $U/x",
  ])('%s', async (line, context) => {
    expect((await compare(context, line, await record())).sent[0].framing[0]).toMatch(/^[05]$/);
  });

  test('gets a warning where it is wrong, and goes with the body', async () => {
    const { url, requests } = await record((response, { target }) =>
      response.writeHead(target === '/' ? 303 : 200, { location: '/end' }).end(),
    );
    await openUrlReader(url, { body: 'abc', headers: { 'content-length': '3' } }).readAll();
    expect(requests.map(({ headers }) => headers['content-length'])).toEqual(['3', undefined]);
    const { stderr } = await fetch(['-H', 'Content-Length: 2', '-d', 'abc', await serveRaw(CHUNKED)]);
    expect(stderr).toContain('says 2, but the body has 3 bytes');
  });
});

describe('headers reach -i and -D', () => {
  const redirect = 'HTTP/1.1 302 Found\r\nLocation: /a/../{b}?c d#e\r\nContent-Length: 0\r\n\r\n';
  test.for([
    ['curl -si -D head $U', CHUNKED],
    ['curl -si -o out $U', CHUNKED],
    ["curl -siL --max-redirs 0 -w '%{redirect_url}' $U", redirect],
    ['curl -siL --max-redirs 0 -o out $U', redirect],
    ['curl -sIf -o old $U', 'HTTP/1.1 404 Gone\r\n\r\n'],
    ['curl -si -o old $U', 'HTTP/1.1 304 Not Modified\r\nETag: "e"\r\n\r\n'],
    [
      'wget -qS -O - $U 2>&1',
      `HTTP/1.1 103 Early\r\n\r\n${CHUNKED.replace('OK', 'OK\r\nA:  b \r\n c\r\nE: \x1b\xe9\\')}`,
    ],
  ])('%s', async ([line, answer], context) => {
    const result = await compare(context, line, { url: await serveRaw(answer) }, { old: 'old' });
    expect(JSON.stringify(result)).toContain('HTTP/1.1');
  });

  test('in HTTP/2 too', async (context) => {
    const server = createHttp2Server().on('stream', (stream) => {
      stream.additionalHeaders({ ':status': 103, link: '</a>' });
      stream.respond({ date: 'today' }, { waitForTrailers: true });
      stream.on('wantTrailers', () => stream.sendTrailers({ state: 'failed' })).end('x');
    });
    const url = `http://127.0.0.1:${await listen(server)}`;
    const { files } = await compare(context, 'curl -s --http2-prior-knowledge -D head $U', { url });
    expect(files.head).toMatch(/103.*state: failed/s);
  });

  test("but a refusal's do not replace a download", async () => {
    const cwd = tempDir({ old: 'old' });
    const { status } = await fetch(['-i', '-o', 'old', await serveRaw('HTTP/1.1 404 Gone\r\n\r\n')], { cwd });
    expect([status, filesIn(cwd)]).toEqual([22, { old: 'old' }]);
  });

  test.for([['--if-newer'], ['-z', '20200101'], ['--etag-compare', 'tag']])(
    "nor do a 304's, where %s asked whether it is current",
    async (flags) => {
      const head = 'HTTP/1.1 304 Not Modified\r\n\r\n';
      const [cwd, url] = [tempDir({ old: 'old', tag: '"e"' }), await serveRaw(head)];
      const { status } = await fetch(['-i', ...flags, '-o', 'old', url, '-o', 'new', url], { cwd });
      expect([status, filesIn(cwd)]).toEqual([0, { old: 'old', tag: '"e"', new: head }]);
    },
  );

  test("and the library's download leaves an unchanged file alone", async () => {
    const cwd = tempDir({ old: 'old' });
    const url = await serveRaw('HTTP/1.1 304 Not Modified\r\n\r\n');
    const { unchanged } = await download(url, `${cwd}/old`, { includeHeaders: true });
    expect([unchanged, filesIn(cwd)]).toEqual([true, { old: 'old' }]);
  });
});

test.for([
  ['g', 'http://a/b/c/g'],
  ['../../../g', 'http://a/g'],
  ['?y', 'http://a/b/c/d?y'],
  ['#s', 'http://a/b/c/d?q#s'],
  ['//g/./h', 'http://g/h'],
  ['HTTPS://g', 'https://g'],
  ['g?y/../x', 'http://a/b/c/g?y/../x'],
  ['/{7}/%2e%2e/\\é ü', 'http://a/{7}/%2e%2e/\\%C3%A9%20%C3%BC'],
  ['mailto:x', 'mailto:x'],
])('the Location %s leads to %s', ([location, url]) => {
  expect(resolveLocation(location, 'http://a/b/c/d?q')).toBe(url);
});

describe('an early answer to a large upload', () => {
  const body = Buffer.alloc(30e6);
  const answerEarly = (head, then) => (socket) =>
    socket.on('error', () => {}).once('data', () => socket.pause().write(head, () => then(socket)));

  test.for(['http', 'https'])('is read over %s although the server hangs up', async (scheme, context) => {
    const answer = answerEarly('HTTP/1.1 413 Too Large\r\nContent-Length: 0\r\n\r\n', (socket) =>
      socket.destroy(),
    );
    const files = scheme === 'https' && makeCertificate(context);
    const server = files
      ? createTlsServer({ cert: readFileSync(files.cert), key: readFileSync(files.key) }, answer)
      : createServer(answer);
    const url = `${scheme}://127.0.0.1:${await listen(server)}`;
    for (let round = 0; round < 10; round++)
      await expect(openUrlReader(url, { body, tls: { insecure: true } }).readAll()).rejects.toMatchObject({
        status: 413,
      });
  });

  test('ends the transfer where the server says close and reads no more', async () => {
    const head = 'HTTP/1.1 200 OK\r\nConnection: close\r\nContent-Length: 4\r\n\r\nhave';
    const url = `http://127.0.0.1:${await listen(createServer(answerEarly(head, () => {})))}`;
    expect(await openUrlReader(url, { body }).readText()).toBe('have');
  });
});

test("wget's timeout is for silence, which headers break", async () => {
  const server = createServer((socket) =>
    socket.once('data', async (request) => {
      if (request.includes('/silent')) return;
      for (let count = 0; count < 25; count++) {
        socket.write('HTTP/1.1 102 Processing\r\n\r\n');
        await new Promise((resolve) => setTimeout(resolve, 200));
      }
      socket.end(CHUNKED);
    }),
  );
  const url = `http://127.0.0.1:${await listen(server)}`;
  const wget = (seconds, path) => sundry(['wget', '-t1', '-T', seconds, '-O-', url + path]);
  expect(await Promise.all([wget('4', '/busy'), wget('0.2', '/silent')])).toMatchObject([
    { status: 0, stdout: 'x' },
    { status: 4 },
  ]);
});

test('a download that fails its checksum is not blamed on how that was written', async () => {
  const digest = hash('sha256', 'other');
  const dir = tempDir({ SUMS: `${digest}  f\n` });
  const url = `${await serveRaw(CHUNKED)}/f`;
  for (const checksum of [digest, `${dir}/SUMS`])
    await expect(download(url, `${dir}/f`, { checksum })).rejects.toMatchObject({
      code: 'ERR_DIGEST_MISMATCH',
      hint: undefined,
    });
});
