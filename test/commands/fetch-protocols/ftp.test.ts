import { createHash, randomBytes } from 'node:crypto';
import { readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { tempDir } from '../../support/files.js';
import { filesIn, sha256 } from '../../support/http.js';
import { shell, startSundry, until } from '../../support/process.js';
import { listen, releasedPort } from '../../support/protocols/loopback.js';
import { makeCertificate, startFtp } from '../../support/protocols/python.js';
import { serveLines } from '../../support/protocols/small-servers.js';
import { fetch, fetchLikeCurl } from './support.js';

const read = (...path) => readFileSync(join(...path), 'utf8');

test('answers as curl does', async (context) => {
  const { url } = await startFtp(context, { 'a.txt': '0123456789', 'sub/é b.txt': 'deep', empty: '' });
  const cases = [
    [[`${url}/a.txt`], 0, '0123456789'],
    [[`${url}/sub/%C3%A9%20b.txt`, `${url}/empty`], 0, 'deep'],
    [['-r', '2-4', `${url}/a.txt`], 0, '234'],
    [['-l', `${url}/sub/`], 0, 'é b.txt\n'],
    [['-I', `${url}/a.txt`], 0, 'Content-Length: 10\r\n'],
    [['-w', ' %{size_download}', `${url}/a.txt`], 0, '0123456789 10'],
    [[`${url}/missing`], 78],
    [[`${url}/missing/a`], 9],
    [['-u', 'ann:wrong', `${url}/a.txt`], 67],
    [['-T', '-', `${url}/anonymous`], 25],
    [['--ssl-reqd', `${url}/a.txt`], 64],
    [[`ftp://127.0.0.1:${await releasedPort()}/`], 7],
  ];
  for (const [args, status, stdout = ''] of cases)
    expect(await fetchLikeCurl(context, args)).toMatchObject({
      status,
      stdout: expect.stringContaining(stdout),
    });
});

test('uploads files and stdin, appends, makes folders and sends commands', async (context) => {
  const { url, dir } = await startFtp(context);
  const cwd = tempDir({ 'a.txt': 'one' });
  await fetch(['-u', 'ann:secret', '-T', 'a.txt', '--ftp-create-dirs', `${url}/new/`], { cwd });
  await fetch(['-u', 'ann:secret', '-T', '-', '-a', `${url}/new/a.txt`], { input: ' two' });
  await fetch(['-u', 'ann:secret', '-Q', 'RNFR new/a.txt', '-Q', 'RNTO b.txt', `${url}/`]);
  expect(read(dir, 'b.txt')).toBe('one two');
});

test('-z leaves a newer file, and -R takes the time', async (context) => {
  const [{ url, dir }, cwd] = [await startFtp(context, { old: 'old', new: 'new' }), tempDir({ a: 'mine' })];
  utimesSync(join(dir, 'old'), 1000, 1000);
  utimesSync(join(cwd, 'a'), 2000, 2000);
  await fetch(['-z', 'a', `${url}/old`, '-o', 'a', `${url}/new`, '-o', 'b'], { cwd });
  await fetch(['-R', '-z', '-a', `${url}/old`, '-o', 'c', `${url}/new`, '-o', 'd'], { cwd });
  expect(filesIn(cwd)).toEqual({ a: 'mine', b: 'new', c: 'old' });
  expect(statSync(join(cwd, 'c')).mtimeMs).toBe(1_000_000);
});

test('-Q +CMD comes before the transfer, and -Q -CMD only after the checksum has held', async (context) => {
  const [{ url, dir }, cwd] = [await startFtp(context, { a: 'other', 'sub/a': 'data' }), tempDir()];
  const line = ['-u', 'ann:secret', `${url}/a`, '-o', 'a', '-Q', 'CWD sub', '-Q', '-DELE a', '--checksum'];
  expect(await fetch([...line, sha256('wrong')], { cwd })).toMatchObject({ status: 1 });
  expect([filesIn(join(dir, 'sub')), filesIn(cwd)]).toEqual([{ a: 'data' }, {}]);
  expect(await fetch([...line, sha256('data'), '-Q', '+MKD made'], { cwd })).toMatchObject({ status: 0 });
  expect([readdirSync(join(dir, 'sub')), read(dir, 'a'), filesIn(cwd)]).toEqual([
    ['made'],
    'other',
    { a: 'data' },
  ]);
});

test('--retry tries again after a reply of 4xx', async () => {
  const { url } = await serveLines('ftp', ['220 ready'], () => ['450 busy']);
  const { stderr } = await fetch(['--retry', '1', '--retry-delay', '0.01', `${url}/a`]);
  expect(stderr).toMatch(/trying again/);
});

test('saves several files over one connection, and checks a checksum', async (context) => {
  const data = randomBytes(3_000_000);
  const { url, countConnections } = await startFtp(context, { a: data, b: 'bee' });
  const cwd = tempDir();
  await fetch(['-O', `${url}/a`, '-O', `${url}/b`], { cwd });
  expect([readFileSync(join(cwd, 'a')).equals(data), read(cwd, 'b'), await countConnections()]).toEqual([
    true,
    'bee',
    1,
  ]);

  const digest = createHash('sha256').update(data).digest('hex');
  expect((await fetch([`${url}/a`, '-o', 'good', '--checksum', digest], { cwd })).status).toBe(0);
  expect((await fetch([`${url}/b`, '-o', 'bad', '--checksum', digest], { cwd })).status).toBe(1);
  expect(readdirSync(cwd)).toEqual(['a', 'b', 'good']);
});

test('runs many transfers at once', async (context) => {
  const files = Object.fromEntries(
    Array.from({ length: 20 }, (_, index) => [`f${index}`, randomBytes(100_000).toString('hex')]),
  );
  const { url } = await startFtp(context, files);
  const cwd = tempDir();
  expect(
    (await fetch(['-Z', ...Object.keys(files).flatMap((name) => ['-O', `${url}/${name}`])], { cwd })).status,
  ).toBe(0);
  expect(Object.keys(files).filter((name) => read(cwd, name) !== files[name])).toEqual([]);
});

/** Serves one file, whose first download breaks off after four bytes. `versions` are its text and time at each login. */
async function startFlakyFtp(...versions) {
  let [logins, offset, channel] = [0, 0];
  const port = await listen(createServer((socket) => (channel = socket)));
  return serveLines('ftp', ['220 ready'], async (line) => {
    const [command, argument] = line.split(' ');
    if (command === 'USER') [logins, offset] = [logins + 1, 0];
    if (command === 'REST') offset = Number(argument);
    const [text, time] = versions[Math.min(logins, versions.length) - 1];
    if (command === 'RETR') {
      (await until(() => channel)).end(text.slice(offset, logins === 1 ? 4 : undefined));
      channel = undefined;
      return ['150 here', '226 done', null];
    }
    const replies = {
      USER: '230 in',
      PWD: '257 "/"',
      EPSV: `229 (|||${port}|)`,
      MDTM: `213 ${time}`,
      SIZE: `213 ${text.length}`,
      REST: '350 go',
    };
    return [replies[command] ?? '200 fine'];
  });
}

test.for([
  ['goes on where it broke off', ['0123456789', '20200101000000'], 1],
  ['starts over if the file has changed', ['abcdefghij', '20210101000000'], 2],
])('-C - %s', async ([, later, retrievals]) => {
  const { url, heard } = await startFlakyFtp(['0123456789', '20200101000000'], later);
  const cwd = tempDir();
  const args = ['-C', '-', '-o', 'a', `${url}/a`];
  expect((await fetch(args, { cwd })).status).toBe(18);
  expect(read(cwd, 'a.part')).toBe('0123');
  heard.length = 0;
  expect((await fetch(args, { cwd })).status).toBe(0);
  expect([read(cwd, 'a'), heard.includes('REST 4')]).toEqual([later[0], true]);
  expect(heard.filter((line) => line === 'RETR a')).toHaveLength(retrievals);
});

test('-C - leaves a finished file as it is', async (context) => {
  const { url, dir } = await startFtp(context, { a: 'whole' });
  const cwd = tempDir({ a: 'whole' });
  utimesSync(join(dir, 'a'), 1e9, 1e9);
  expect((await fetch(['-C', '-', '-O', `${url}/a`], { cwd })).status).toBe(0);
  expect([readdirSync(cwd), read(cwd, 'a')]).toEqual([['a'], 'whole']);
});

test.for(['ftp', 'ftps'])(
  '%s over TLS verifies the certificate, and works in both directions',
  async (scheme, context) => {
    const certificate = makeCertificate(context);
    const { url } = await startFtp(context, {}, certificate, scheme);
    const secure = ['--ssl-reqd', '-u', 'ann:secret', `${url}/a`];
    expect(
      (await fetch([...secure, '--cacert', certificate.cert, '-T', '-'], { input: 'private' })).status,
    ).toBe(0);
    expect((await fetchLikeCurl(context, [...secure, '--cacert', certificate.cert])).stdout).toBe('private');
    expect((await fetch([...secure, '--cacert', certificate.cert, '-v'])).stderr).not.toMatch(/CApath: \//);
    expect((await fetchLikeCurl(context, [...secure, '-k'])).stdout).toBe('private');
    expect(await fetchLikeCurl(context, secure)).toMatchObject({
      status: 60,
      stderr: expect.stringContaining('--cacert'),
    });
  },
);

test('-v shows the dialogue without the password', async (context) => {
  const { url } = await startFtp(context, { a: 'x' });
  const { stderr } = await fetch(['-v', '-u', 'ann:secret', `${url}/a`]);
  expect(stderr).toMatch(/^> USER ann$.*^< 230 /ms);
  expect(stderr).not.toContain('secret');
});

test('a silent server is left at -m, --connect-timeout and SIGINT', async () => {
  let connections = 0;
  const url = `ftp://127.0.0.1:${await listen(createServer(() => connections++))}/a`;
  const { child, done } = startSundry(['fetch', url]);
  await until(() => connections);
  child.kill('SIGINT');
  const { status, signal } = await done;
  expect(status ?? signal).toBeOneOf([130, 'SIGINT']);
  for (const flag of ['-m', '--connect-timeout']) expect((await fetch([flag, '0.3', url])).status).toBe(28);
});

test('ends quietly when the reader of stdout has gone', async (context) => {
  const { url, dir } = await startFtp(context);
  writeFileSync(join(dir, 'big'), Buffer.alloc(2 ** 25, 'x'));
  expect(await shell(`sundry fetch ${url}/big | head -c 3`)).toMatchObject({
    status: 141,
    stdout: 'xxx',
    stderr: '',
  });
});

test('says what to install when libcurl is missing', async () => {
  const env = { SUNDRY_LIBCURL: join(tempDir(), 'libcurl.so') };
  const { status, stderr } = await fetch([`ftp://127.0.0.1:${await releasedPort()}/`], { env });
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/cannot load libcurl.*install the package libcurl4/s),
  ]);
});
