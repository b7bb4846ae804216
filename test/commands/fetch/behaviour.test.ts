import { readFileSync, statSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { savedForms, tempDir } from '../../support/files.js';
import { fetch, filesIn, record, serveFile, serveRaw } from '../../support/http.js';
import { needPeers } from '../../support/peers.js';
import { run, shell, startOnTerminal } from '../../support/process.js';
import { flood, listen, releasedPort, serveHttp } from '../../support/protocols/loopback.js';

const redirectTo = async (location) =>
  (await record((response) => response.writeHead(302, { location }).end())).url;
const silentServer = async () => `127.0.0.1:${await listen(createServer())}`;

describe("exits with curl's number", () => {
  test.for([
    [
      1,
      /refused a redirect to 'file:/,
      async () => [await redirectTo(`file://${tempDir({ a: 'private' })}/a`)],
    ],
    [1, /refused a redirect to 'ftp:/, async () => [await redirectTo(`ftp://${await silentServer()}/a`)]],
    [1, /not allowed/, async () => [(await record()).url, '--proto', '=https']],
    [1, /did not answer in HTTP/, async () => [await serveRaw('hello\r\n')]],
    [3, /not a valid URL/, () => ['http://127.0.0.1:99999/']],
    [
      7,
      /cannot connect to '127.0.0.1' port \d+: connection refused/,
      async () => [`127.0.0.1:${await releasedPort()}`],
    ],
    [8, /malformed response/, async () => [await serveRaw('HTTP/1.1 200 OK\r\nContent-Length: x\r\n\r\n')]],
    [22, /answered 404 Not Found/, async () => [await serveRaw('HTTP/1.1 404 Not Found\r\n\r\npage')]],
    [26, /cannot read 'missing'/, async () => [(await record()).url, '-d', '@missing']],
    [26, /cannot read 'missing'/, async () => [(await record()).url, '-T', 'missing']],
    [28, /timed out after 0.2 s/, async () => [await silentServer(), '-m', '0.2']],
    [
      28,
      /connecting .* timed out/,
      async () => [`https://${await silentServer()}`, '--connect-timeout', '.2'],
    ],
    [28, /slower than 1 B\/s/, async () => [await silentServer(), '-y', '0.2']],
    [37, /no such file/, () => [`file://${tempDir()}/missing`]],
    [47, /more than 50 times/, async () => [await redirectTo('/again')]],
    [47, /more than 0 times/, async () => [await redirectTo('/again'), '--max-redirs', '0']],
    [52, /without an answer/, async () => [await serveRaw('')]],
    [
      56,
      /limit on the headers/,
      async () => [await serveRaw(`HTTP/1.1 200 OK\r\nX: ${'x'.repeat(2 ** 20)}\r\n\r\n`)],
    ],
    [
      61,
      /not valid gzip/,
      async () => [await serveRaw('HTTP/1.1 200 OK\r\nContent-Encoding: gzip\r\n\r\nplain'), '--compressed'],
    ],
    [63, /larger than 3 bytes/, async () => [(await serveFile('four')).url, '--max-filesize', '3']],
  ])('%i for %s', async ([status, message, makeArgs]) => {
    const result = await fetch(await makeArgs(), { cwd: tempDir() });
    expect(result).toMatchObject({ status, stdout: '', stderr: expect.stringMatching(message) });
  });
});

test.for([
  [['-H', 'X-A: secret\r\nX-B: 2'], /'X-A' has a line break/],
  [['-A', 'secret\nX-B: 2'], /'User-Agent' has a line break/],
  [['-H', 'Bearer secret'], /not written as 'Name: value'/],
  [['-X', 'GET / HTTP/1.1'], /not a valid method/],
  [['-d', 'a', '-F', 'b=c'], /--data cannot be used with --form/],
  [['-F', 'a=secret;b'], /--form-string/],
  [['-d', '@-', '-H', '@-'], /only once/],
  [['-r', 'x'], /not a range/],
  [['-m', 'soon'], /'soon'.*duration|duration.*'soon'/],
  [['-C', '-', '-r', '0-1'], /only a plain download/],
  [['--strip', '1'], /needs --extract/],
  [['-C', '-', '--no-clobber', '-o', '/nonexistent/a'], /cannot both be resumed/],
  [['--skip-existing', '--checksum', 'SUMS'], /cannot be used where/],
  [['--connect-to', 'a:b'], /is not HOST:PORT:OTHER_HOST/],
  [['-O', 'tool.tgz'], /-O takes no file name.*\nhint: write -o tool.tgz/],
  [['-qO-'], /-O takes no file name\nhint: write -o -/],
  [['-u', 'ann'], /no terminal/],
])('%j is refused before anything is sent', async ([flags, message]) => {
  const { url, requests } = await record();
  // In a session of its own there is no terminal to ask on.
  const line = [url, '-s', ...flags].map((word) => `'${word}'`).join(' ');
  const { status, stderr } = await shell(`export -f sundry; setsid -w bash -c 'sundry fetch "$@"' - ${line}`);
  expect([status, requests]).toEqual([2, []]);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/secret(?! on)/);
});

test('-s hides a failure and -S shows it, and later URLs still go', async () => {
  const { url } = await record((response, { target }) =>
    response.writeHead(Number(target.slice(1))).end(target),
  );
  const urls = `${url}/{200,404,201}`;
  expect(await fetch(['-s', urls])).toMatchObject({ status: 22, stdout: '/200/201', stderr: '' });
  expect(await fetch(['-sS', '--fail-early', urls])).toMatchObject({
    status: 22,
    stdout: '/200',
    stderr: expect.stringContaining('404'),
  });
});

test.for([
  [['-z', 'soon', '-s'], /'soon' is neither a date nor a file/],
  [['-z', 'out', '-o', 'out'], /^$/],
  [['-o', 'a', '-o', 'b'], /more outputs than URLs/],
  [['-D', '/dev/stderr'], /^HTTP\/1.1 200 OK\r\n/],
])('%j succeeds, with %s on stderr', async ([flags, message]) =>
  expect(await fetch([(await record()).url, ...flags], { cwd: tempDir() })).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(message),
  }),
);

test('-w warns of a variable that it does not know', async () => {
  const result = await fetch([(await record()).url, '-w', ' %{http_cod}%{http_code}']);
  expect(result).toMatchObject({
    status: 0,
    stdout: 'ok 200',
    stderr: expect.stringContaining("did you mean 'http_code'"),
  });
});

test('a file: URL is not replaced by posted data, nor by a part of itself', async () => {
  const cwd = tempDir({ a: 'mine' });
  for (const flags of [
    ['-d', 'x'],
    ['-r', '0-1', '-o', 'a'],
  ])
    expect(await fetch([`file://${cwd}/a`, ...flags], { cwd })).toMatchObject({ status: 2 });
  expect(filesIn(cwd)).toEqual({ a: 'mine' });
});

test('-Z takes many URLs, no more at once than allowed', async () => {
  const { url, requests } = await record();
  expect(await fetch(['-Z', '--parallel-max', '20', `${url}/[1-100]`])).toMatchObject({
    stdout: 'ok'.repeat(100),
    stderr: '',
  });
  expect(new Set(requests.map(({ port }) => port)).size).toBeLessThan(50);
});

test('-v and errors show no secret', async () => {
  const { url } = await record((response) => response.writeHead(401, { 'set-cookie': 'id=hush' }).end());
  const { stderr } = await fetch([
    `${url.replace('//', '//ann:hush@')}/?a=1&token=hush`,
    '-v',
    '-b',
    'c=hush',
    '-H',
    'X-Api-Key: hush',
  ]);
  expect(stderr).toMatch(
    /> GET \/\?a=1&token=\*\*\* HTTP\/1.1\n[^]*> Authorization: Basic \*\*\*\n[^]*< HTTP\/1.1 401/,
  );
  expect(stderr).not.toMatch(/hush|YW5u/);
});

test('-Z runs transfers at once, and keeps stdout in order', async () => {
  const waiting = [];
  const { url } = await record((response, { target }) => {
    if (waiting.push([target, response]) < 3) return;
    waiting
      .sort()
      .reverse()
      .forEach(([text, each], at) => setTimeout(() => each.end(text), at * 30));
  });
  expect(await fetch(['-Z', `${url}/[1-3]`, '-w', ';'])).toMatchObject({ status: 0, stdout: '/1;/2;/3;' });
});

test('-D and -i write the headers of every response', async () => {
  const target = await serveRaw('HTTP/1.1 200 Fine\r\nX-Name: Zo\xc3\xab\r\n\r\nbody');
  const first = `HTTP/1.1 301 Moved\r\nLocation: ${target}\r\n\r\n`;
  const cwd = tempDir();
  await fetch([await serveRaw(first), '-D', 'heads', '-io', 'all'], { cwd });
  const heads = `${first}HTTP/1.1 200 Fine\r\nX-Name: Zo\xc3\xab\r\n\r\n`;
  expect(filesIn(cwd)).toEqual({ heads, all: `${heads}body` });
});

test('a closed stdout ends the transfer quietly', async () => {
  const url = await serveHttp((_, response) => flood(response, Infinity));
  expect(await shell(`sundry fetch ${url} | head -c 3`)).toMatchObject({
    status: 141,
    stdout: 'xxx',
    stderr: '',
  });
});

test('a full stdout fails with 23', async () => {
  const result = await shell(`sundry fetch ${(await record()).url} > /dev/full`);
  expect(result).toMatchObject({
    status: 23,
    stderr: expect.stringMatching(/^[^\n]*no space left[^\n]*\n$/),
  });
});

describe('cookies', () => {
  const setCookies = (response, { headers }) =>
    response
      .writeHead(200, {
        'set-cookie': ['a=1; HttpOnly', 'b=; Max-Age=600', 'c=3; Max-Age=0', 'd=4; Domain=other.test'],
      })
      .end(headers.cookie);

  test('pass between our jar and curl, both ways', async (context) => {
    needPeers(context, 'curl');
    const [{ url }, cwd] = [await record(setCookies), tempDir()];
    await fetch([url, '-b', 'ours', '-c', 'ours'], { cwd });
    expect(statSync(join(cwd, 'ours')).mode & 0o777).toBe(0o600);
    const { stdout } = await run('curl', ['-q', url, '-b', 'ours', '-c', 'theirs'], { cwd });
    for (const sent of [stdout, (await fetch([url, '-b', 'theirs'], { cwd })).stdout])
      expect(sent.split('; ').sort()).toEqual(['a=1', 'b=']);
    expect((await fetch([url, '-jb', 'theirs'], { cwd })).stdout).toBe('b=');
  });

  test('are read however the file was saved', async () => {
    const ways = Object.keys(savedForms(''));
    const jars = ways.map((way, at) => [
      way,
      savedForms(`# jar\n127.0.0.1\tFALSE\t/\tFALSE\t0\tn${at}\t1\n`)[way],
    ]);
    const [{ url }, cwd] = [await record(setCookies), tempDir(Object.fromEntries(jars))];
    const { stdout } = await fetch([url, ...ways.flatMap((way) => ['-b', way])], { cwd });
    expect(stdout).toBe(ways.map((_, at) => `n${at}=1`).join('; '));
  });

  test('a file that is no jar is refused, and not replaced', async () => {
    const [{ url }, cwd] = [await record(), tempDir({ notes: 'my notes' })];
    expect(await fetch([url, '-b', 'notes', '-c', 'notes'], { cwd })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("'notes': line 1"),
    });
    expect(readFileSync(join(cwd, 'notes'), 'utf8')).toBe('my notes');
  });
});

describe('on a terminal', () => {
  const JSON_TEXT = '{"id":12345678901234567890,"tags":[]}';
  const onScreen = (context, script, options) => {
    needPeers(context, 'script');
    return startOnTerminal(script, options);
  };

  test('JSON is indented and coloured, and nowhere else', async (context) => {
    const { url } = await serveFile(JSON_TEXT, { headers: { 'content-type': 'application/json' } });
    expect((await onScreen(context, `sundry fetch -i ${url}`).done).stdout).toMatch(
      /200 OK[^]*\{\r\n {2}\x1b\[34m"id"/,
    );
    expect((await onScreen(context, `NO_COLOR=1 sundry fetch ${url}`).done).stdout).toBe(
      '{\r\n  "id": 12345678901234567890,\r\n  "tags": []\r\n}\r\n',
    );
    expect((await fetch([url])).stdout).toBe(JSON_TEXT);
  });

  test('binary data needs -o -', async (context) => {
    const { url } = await serveFile('a\0b');
    expect(await onScreen(context, `sundry fetch ${url}`).done).toMatchObject({
      status: 23,
      stdout: expect.stringContaining('binary'),
    });
    expect(await onScreen(context, `sundry fetch ${url} -o -`).done).toMatchObject({
      status: 0,
      stdout: 'a\0b',
    });
  });

  test('progress shows the rate and the time left', async (context) => {
    const { url } = await serveFile(Buffer.alloc(4096), { cuts: [1024], stall: true });
    const { waitFor, child, done } = onScreen(context, `sundry fetch ${url} -o out`, { cwd: tempDir() });
    expect(await waitFor(/out: 1.0 KiB of 4.0 KiB, .*B\/s, \d+s left/)).toBeTruthy();
    child.stdin.write('\x03');
    await done;
  });

  test('-u asks for a missing password', async (context) => {
    const { url, requests } = await record();
    const { waitFor, child, done } = onScreen(context, `sundry fetch ${url} -u ann`);
    await waitFor(/Password for ann: /);
    child.stdin.write('hush\r');
    expect((await done).stdout).not.toContain('hush');
    expect(requests[0].headers.authorization).toBe(`Basic ${btoa('ann:hush')}`);
  });
});

test('pairs outputs with URLs in the order typed, with --url or without', async () => {
  const url = await serveHttp((request, response) => response.end(request.url));
  const cwd = tempDir();
  const line = ['--url', `${url}/1`, '-o', 'a', `${url}/2`, '-o', 'b', `--url=${url}/3`, '-o', 'c'];
  expect(await fetch(line, { cwd })).toMatchObject({ status: 0 });
  expect(['a', 'b', 'c'].map((name) => readFileSync(join(cwd, name), 'utf8').at(-1))).toEqual([
    '1',
    '2',
    '3',
  ]);
});
