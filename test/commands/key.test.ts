import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { fixture } from '../support/crypto.js';
import { tempDir } from '../support/files.js';
import { needPeers } from '../support/peers.js';
import { run, shell, startOnTerminal, sundry } from '../support/process.js';

const env = { PASS: 'password' };
const key = (line, options) => sundry(['key', ...line.split(' ')], { env, ...options });

describe('key generate', () => {
  test.for([
    ['x25519', /^age1[a-z\d]{58}$/],
    ['hybrid', /^age1pq1[a-z\d]{1900,}$/],
    ['rsa --bits 2048', /^-----BEGIN PUBLIC KEY-----\n/],
  ])('makes a private %s key whose public half key public prints', async ([type, pattern]) => {
    const cwd = tempDir();
    const made = JSON.parse((await key(`generate --type ${type} -o id --json`, { cwd })).stdout);
    expect(made).toEqual({ type: type.split(' ')[0], path: 'id', publicKey: expect.stringMatching(pattern) });
    expect(statSync(join(cwd, 'id')).mode & 0o777).toBe(0o600);
    expect((await key('public id', { cwd })).stdout).toBe(`${made.publicKey}\n`);
  });

  test('writes what age-keygen reads', async (context) => {
    needPeers(context, 'age-keygen');
    const { stdout, stderr } = await key('generate');
    expect(`Public key: ${(await run('age-keygen', ['-y'], { input: stdout })).stdout}`).toBe(stderr);
  });

  test.for(['generate', 'random 8'])('key %s never overwrites, not even through a link', async (line) => {
    const cwd = tempDir({ id: 'earlier' });
    const { status, stderr } = await shell(
      `ln -s id link; sundry key ${line} -o id || sundry key ${line} -o link`,
      { cwd },
    );
    expect([status, stderr.match(/never overwritten/g).length]).toEqual([1, 2]);
    expect(readFileSync(join(cwd, 'id'), 'utf8')).toBe('earlier');
  });

  test('warns of a redirect to a file that others can read', async () => {
    const cwd = tempDir();
    expect((await shell('umask 022; sundry key generate > a', { cwd })).stderr).toContain('others can read');
    expect((await shell('umask 077; sundry key generate > b', { cwd })).stderr).not.toContain(
      'others can read',
    );
  });
});

describe('key public', () => {
  test('agrees with openssl and ssh-keygen', async (context) => {
    needPeers(context, 'openssl', 'ssh-keygen');
    const script = `set -e; chmod 600 *
      sundry key public rsa | cmp - <(openssl pkey -in rsa -pubout)
      sundry key public --rsa-format ssh < rsa | cmp - <(ssh-keygen -y -f rsa)
      sundry key public ed | cmp - <(ssh-keygen -y -f ed | cut -d' ' -f1,2)`;
    const cwd = tempDir({ rsa: fixture('rsa.pem'), ed: fixture('ed25519.key') });
    expect(await shell(script, { cwd })).toMatchObject({ status: 0, stderr: '' });
  });

  test('will not write over the private key', async () => {
    const cwd = tempDir({ id: fixture('x25519.key') });
    expect((await key('public id -o id', { cwd })).status).toBe(2);
    expect(readFileSync(join(cwd, 'id'))).toEqual(fixture('x25519.key'));
  });
});

describe('key derive', () => {
  test.for([
    ['--salt salt --iter 4096 --digest sha1 --length 20', '4b007901b765489abead49d926f721d065a429c1'],
    ['--salt-hex 4e61436c --kdf scrypt --cost 1024 --parallelization 16 --length 8', 'fdbabe1c9d347200'],
  ])('gives the published key for %s', async ([line, hex]) => {
    expect((await key(`derive --passphrase-env PASS ${line}`)).stdout).toBe(`${hex}\n`);
  });

  test.for([
    ['pbkdf2', '-kdfopt digest:sha256 -kdfopt iter:600000 PBKDF2'],
    ['scrypt', '-kdfopt n:131072 -kdfopt r:8 -kdfopt p:1 SCRYPT'],
  ])('keeps its defaults for %s, on which stored keys depend', async ([kdf, settings], context) => {
    needPeers(context, 'openssl');
    const theirs = await run(
      'openssl',
      `kdf -keylen 32 -kdfopt pass:password -kdfopt salt:s ${settings}`.split(' '),
    );
    const ours = await key(`derive --kdf ${kdf} --salt s --passphrase-file - --json`, {
      input: 'password\r\n',
    });
    expect(JSON.parse(ours.stdout)).toEqual({ key: theirs.stdout.trim().replaceAll(':', '').toLowerCase() });
  });
});

describe('key random', () => {
  test('prints the asked number of bytes in each encoding', async () => {
    expect((await key('random 4')).stdout).toMatch(/^[\da-f]{8}\n$/);
    expect(JSON.parse((await key('random 1 --json')).stdout).key).toMatch(/^[\da-f]{2}$/);
    expect((await key('random 2000000 --encoding raw')).bytes).toHaveLength(2_000_000);
    expect(Buffer.from((await key('random 2000000 --encoding base64')).stdout, 'base64')).toHaveLength(
      2_000_000,
    );
  });

  test('keeps raw bytes off a terminal', async (context) => {
    needPeers(context, 'script');
    expect((await startOnTerminal('sundry key random 8 --encoding raw').done).status).toBe(2);
  });
});

test.for([
  ['generate --bits 2048', /only an RSA key/],
  ['generate --type rsa --bits 1024', /from 2048 to 16384/],
  ['derive --passphrase-env PASS', /missing --salt/],
  ['derive --salt-hex 0g', /--salt-hex: character 2/],
  ['derive --salt s --kdf scrypt --iter 5', /--iter is for --kdf pbkdf2/],
  ['random 0', /at least 1/],
])('key %s is a usage error', async ([line, message]) => {
  expect(await key(line)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
});

describe('a secret in a file', () => {
  test.for([
    ['secret \r\n', /starts or ends with a blank/],
    [Buffer.from('s\xe4cret\n', 'latin1'), /is not UTF-8/],
    ['s\xe4cret one\r\n', /^$/],
    ['  \nsecret\n', /^$/],
  ])('is warned of if nobody could tell what to type (%#)', async ([pass, warning]) => {
    const cwd = tempDir({ pass });
    for (const line of ['key derive --salt s --iter 1', 'encrypt --work-factor 1 -a'])
      expect(await sundry([...line.split(' '), '--passphrase-file', 'pass'], { cwd })).toMatchObject({
        status: 0,
        stderr: expect.stringMatching(warning),
      });
  });

  test('is the same HMAC key with a line of blanks after it', async () => {
    const cwd = tempDir({ plain: 'key\n', padded: 'key\n  \n' });
    const hmac = (file) => sundry(['hash', '--text', 'a', '--hmac-key-file', file], { cwd });
    expect(await hmac('padded')).toEqual(await hmac('plain'));
  });
});
