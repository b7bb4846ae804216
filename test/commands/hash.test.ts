import { createHash, createHmac } from 'node:crypto';
import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { noise } from '../support/crypto.js';
import { savedForms, tempDir } from '../support/files.js';
import { needPeers } from '../support/peers.js';
import { run, shell, startOnTerminal, startSundry, sundry } from '../support/process.js';

const ABC = 'ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad';
const ABC_MD5 = '900150983cd24fb0d6963f7d28e17f72';
const WRONG = '0'.repeat(64);
const ODD = {
  plain: 'abc',
  'a b': '',
  'back\\slash': 'x',
  'new\nline': 'y',
  'é😀': noise(2 ** 20 + 3),
  '*': 'z',
};
const RECIPE = 'find . -type f -print0 | LC_ALL=C sort -z | xargs -0r sha256sum';

function oddTree() {
  const cwd = tempDir({
    ...ODD,
    '.hidden': 'h',
    'a/b': '1',
    'a.txt': '2',
    'a-/c': '3',
    '\uffff': '4',
    '😀': '5',
  });
  writeFileSync(Buffer.from(`${cwd}/\xff`, 'latin1'), 'not UTF-8');
  symlinkSync('plain', join(cwd, 'link'));
  symlinkSync('.', join(cwd, 'loop'));
  return cwd;
}

describe('beside coreutils', () => {
  test.for([
    ['sha256sum', [], []],
    ['sha256sum', [], ['--tag']],
    ['sha256sum', [], ['-z']],
    ['md5sum', ['-a', 'md5'], ['--tag', '-z']],
    ['sha1sum', ['-a', 'SHA-1'], []],
    ['sha512sum', ['-a', 'sha512'], []],
    ['b2sum', ['-a', 'blake2b'], ['--tag']],
  ])('prints what %s prints with %j %j', async ([peer, ours, both], context) => {
    needPeers(context, peer);
    const options = { cwd: tempDir(ODD), input: 'stdin' };
    const args = [...both, ...Object.keys(ODD), '-', 'plain'];
    expect(await sundry(['hash', ...ours, ...args], options)).toEqual(await run(peer, args, options));
  });

  test('-r and --tree match the documented recipe', async (context) => {
    needPeers(context, 'sha256sum');
    const cwd = oddTree();
    await run('mkfifo', ['fifo'], { cwd });
    expect(await sundry(['hash', '-r', '.'], { cwd })).toEqual(await shell(RECIPE, { cwd }));
    const digest = (await shell(`${RECIPE} | sha256sum`, { cwd })).stdout.slice(0, 64);
    expect((await sundry(['hash', '--tree', `${cwd}/`, 'loop'], { cwd })).stdout).toBe(
      `${digest}  ${cwd}/\n${digest}  loop\n`,
    );
  });

  test('a job large enough for threads gives the same list, and checks', async (context) => {
    needPeers(context, 'sha256sum');
    const cwd = tempDir(
      Object.fromEntries(
        Array.from({ length: 5000 }, (_, i) => [`${i % 7}/${i}`, noise(i % 500 ? i : 600_000 + i)]),
      ),
    );
    const list = await sundry(['hash', '-r'], { cwd });
    expect(list.stdout).toBe((await shell(RECIPE, { cwd })).stdout);
    writeFileSync(join(cwd, '6/4997'), 'changed');
    expect(await sundry(['hash', '-c', '--quiet'], { cwd, input: list.bytes })).toMatchObject({
      status: 1,
      stdout: './6/4997: FAILED\n',
    });
  });

  test.for(['sha256sum', 'sha256sum --tag', 'sha256sum -b'])(
    'checks the list of %s and reports as it does',
    async (peer, context) => {
      needPeers(context, 'sha256sum');
      const cwd = oddTree();
      const input = (await shell(`find . -type f -exec ${peer} {} +`, { cwd })).bytes;
      expect((await sundry(['hash', '-c'], { cwd, input })).status).toBe(0);
      const plain = (await shell(`${peer} plain a.txt a/b; rm a/b; echo >> a.txt`, { cwd })).bytes;
      const { status, stdout } = await run('sha256sum', ['-c'], { cwd, input: plain });
      expect(await sundry(['hash', '-c'], { cwd, input: plain })).toMatchObject({ status, stdout });
    },
  );

  test('several digests are tagged, and cksum and we both check them', async (context) => {
    needPeers(context, 'cksum');
    const cwd = tempDir({ f: 'abc' });
    const { stdout: input } = await sundry(['hash', '-a', 'md5', 'f', '-a', 'sha256'], { cwd });
    expect(input).toBe(`MD5 (f) = ${ABC_MD5}\nSHA256 (f) = ${ABC}\n`);
    expect((await run('cksum', ['-c'], { cwd, input })).stdout).toBe('f: OK\nf: OK\n');
    expect((await sundry(['hash', '-c'], { cwd, input })).stdout).toBe('f: OK\nf: OK\n');
  });

  test('checks what openssl dgst prints, HMACs too', async (context) => {
    needPeers(context, 'openssl');
    const script = `for a in sha256 sha3-256 rmd160 blake2b512; do openssl dgst -$a f; done | sundry hash -c
      openssl dgst -sha256 -hmac 'k y' f | sundry hash -c --hmac-key-file key`;
    expect(await shell(script, { cwd: tempDir({ f: 'abc', key: '\ufeffk y\r\n' }) })).toMatchObject({
      status: 0,
      stdout: 'f: OK\n'.repeat(5),
    });
  });
});

describe('output', () => {
  test.for([
    [['--text', 'abc'], `${ABC}  -\n`],
    [['--text', '', '-a', 'md5', '--digest-only'], 'd41d8cd98f00b204e9800998ecf8427e\n'],
    [['f', '--encoding', 'sri'], 'sha256-ungWv48Bz+pBQUDeXa4iI7ADYaOWF3qctBD/YfIAFa0=  f\n'],
    [['f', '--encoding', 'base64', '-a', 'md5'], 'kAFQmDzST7DWlj99KOF/cg==  f\n'],
    [['f', '--json'], `{"path":"f","algorithm":"sha256","digest":"${ABC}"}\n`],
    [['[f]*'], `${ABC}  f\n`],
    [
      ['-a', 'md5', '--tag', '--hmac-key-env', 'KEY', '--text', 'what do ya want for nothing?'],
      'HMAC-MD5 (-) = 750c783e6ab0b503eaa86e310a5db738\n',
    ],
  ])('of %j', async ([args, stdout]) => {
    const options = { cwd: tempDir({ f: 'abc' }), env: { KEY: 'Jefe' } };
    expect(await sundry(['hash', ...args], options)).toMatchObject({ status: 0, stdout, stderr: '' });
  });

  test('takes a key of raw bytes whole, newlines and all', async () => {
    const key = Buffer.from('0aff410d0a9c0a', 'hex');
    const { stdout } = await sundry(['hash', '--text', 'a', '--digest-only', '--hmac-key-file', 'key'], {
      cwd: tempDir({ key }),
    });
    expect(stdout).toBe(`${createHmac('sha256', key).update('a').digest('hex')}\n`);
  });

  test('goes on after a bad input, and reads pipes by name', async () => {
    const result = await shell('sundry hash gone d <(printf abc) d/f', { cwd: tempDir({ 'd/f': 'abc' }) });
    expect(result.status).toBe(1);
    expect(result.stdout).toMatch(new RegExp(`^${ABC}  /dev/fd/\\d+\n${ABC}  d/f\n$`));
    expect(result.stderr).toMatch(/'gone': no such file.*\n.*'d': is a directory\nhint: use -r/);
  });

  test('leaves out the list that it is writing', async () => {
    const cwd = tempDir({ f: 'abc' });
    expect((await shell('sundry hash -r . > SUMS', { cwd })).stderr).toMatch(/'.\/SUMS' is left out/);
    expect(readFileSync(join(cwd, 'SUMS'), 'utf8')).toBe(`${ABC}  ./f\n`);
  });

  test('escapes control characters on a terminal', async (context) => {
    needPeers(context, 'script');
    const { stdout } = await startOnTerminal('sundry hash *', { cwd: tempDir({ '\x1b[2J': 'abc' }) }).done;
    expect(stdout).toBe(`${ABC}  \\x1b[2J\r\n`);
  });

  test('prints finished files while it waits, and stops on a signal', async () => {
    const { child, waitFor, done } = startSundry(['hash', 'f', '/dev/zero'], { cwd: tempDir({ f: 'abc' }) });
    await waitFor(/ {2}f\n/);
    child.kill('SIGINT');
    expect(await done).toMatchObject({ status: 130, stdout: `${ABC}  f\n` });
  });

  test.for([
    [['-a', 'sha265'], /did you mean 'sha256'/],
    [['-a', '256'], /did you mean 'sha256'/],
    [['-sha256', 'f'], /unknown flag '-sha256'\n.*sundry openssl dgst/],
    [['-a', 'blake3', '--hmac-key-env', 'HOME', 'f', 'g'], /^[^\n]*cannot be used for an HMAC[^\n]*\n$/],
    [['--text', 'a', 'f'], /--text cannot be used with files/],
    [['--quiet'], /--quiet needs --check/],
    [['-c', '-a', 'md5', '-a', 'sha1'], /one algorithm/],
    [['--expect', 'abc'], /--expect: 'abc' is not a digest/],
    [['--hmac-key-file', '-'], /stdin cannot give both/],
  ])('is a usage error for %j', async ([args, message]) => {
    expect(await sundry(['hash', ...args])).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
  });
});

describe('checking', () => {
  const check = (list, ...args) =>
    sundry(['hash', '-c', 'list', ...args], { cwd: tempDir({ f: 'abc', g: 'abc', list }) });

  test.for(Object.entries(savedForms(`${WRONG}  f\n${ABC.toUpperCase()} *g\n`)))(
    'fails a wrong first entry saved with %s',
    async ([, list]) => {
      expect(await check(list)).toMatchObject({ status: 1, stdout: 'f: FAILED\ng: OK\n' });
    },
  );

  test('checks a file whose name was saved with a blank after it', async () => {
    expect(await check(`${WRONG} f \r\n${ABC} g`, '--ignore-missing')).toMatchObject({
      status: 1,
      stdout: 'f: FAILED\ng: OK\n',
    });
  });

  test('never passes a bad line in silence', async () => {
    const list = `${ABC.slice(1)}  f\n${ABC}  g\n`;
    const stderr = expect.stringContaining("line 1 of 'list' was not checked");
    expect(await check(list, '--quiet')).toMatchObject({ status: 0, stdout: '', stderr });
    expect(await check(list, '--strict')).toMatchObject({ status: 1, stdout: 'g: OK\n', stderr });
    expect(await check(list, '--status')).toMatchObject({ status: 1, stdout: '', stderr });
  });

  test('fails when nothing was checked', async () => {
    expect(await check('# empty\n')).toMatchObject({
      status: 1,
      stderr: "sundry: 'list' lists no checksums\n",
    });
    expect((await check(`${ABC}  gone\n`, '--ignore-missing')).status).toBe(1);
    expect(await check(`${ABC}  gone\n${ABC}  f`, '--ignore-missing')).toMatchObject({
      status: 0,
      stdout: 'f: OK\n',
      stderr: '',
    });
  });

  test('suggests BLAKE2b when no digest of that length matches', async () => {
    const list = `${createHash('blake2b512').update('abc').digest('hex')}  f\n`;
    expect((await check(list)).stderr).toContain('add -a blake2b');
    expect((await check(list, '-a', 'blake2b')).status).toBe(0);
  });

  test('--status answers by status alone', async () => {
    expect(await check(`${WRONG}  f\n`, '--status')).toMatchObject({ status: 1, stdout: '', stderr: '' });
    expect(await check(`${ABC}  f\0`, '--status', '-z')).toMatchObject({ status: 0, stdout: '', stderr: '' });
  });

  test('--json gives both digests', async () => {
    expect(JSON.parse((await check(`${WRONG}  f\n`, '--json')).stdout)).toEqual({
      path: 'f',
      algorithm: 'sha256',
      status: 'failed',
      expected: WRONG,
      actual: ABC,
    });
  });

  test('takes a lone digest for the file beside it, and says where listed files are', async () => {
    const cwd = tempDir({ 'd/x': 'abc', 'd/x.sha256': ABC, 'd/SUMS': `${ABC}  x\n` });
    expect(await sundry(['hash', '-c', 'd/x.sha256', 'd/SUMS'], { cwd })).toMatchObject({
      status: 1,
      stdout: 'd/x: OK\nx: FAILED open or read\n',
      stderr: expect.stringContaining("run the check inside 'd/'"),
    });
  });

  test('--expect takes its algorithm from the digest', async () => {
    const cwd = tempDir({ f: 'abc' });
    expect(await sundry(['hash', 'f', '--expect', ABC_MD5], { cwd })).toMatchObject({
      status: 0,
      stdout: 'f: OK\n',
    });
    expect(await sundry(['hash', 'f', '--expect', `sha256:${WRONG}`], { cwd })).toMatchObject({
      status: 1,
      stdout: 'f: FAILED\n',
      stderr: `sundry: 'f' has the sha256 digest ${ABC}, not ${WRONG}\n`,
    });
  });
});
