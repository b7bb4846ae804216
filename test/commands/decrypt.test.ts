import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { encrypt } from '../../src/lib/crypto/index.js';
import { fixture, fixturePath, noise } from '../support/crypto.js';
import { tempDir } from '../support/files.js';
import { needPeers } from '../support/peers.js';
import { startOnTerminal, sundry } from '../support/process.js';

const env = { PASS: 'fixture pässphrase', WRONG: 'wrong' };
const inFixtures = { cwd: fixturePath(''), env };
const decrypt = (line, options) => sundry(['decrypt', ...line.split(' ')], { ...inFixtures, ...options });
const own = { identities: [fixture('x25519.key')] };

test.for([
  'x25519.age -i x25519.key',
  'armored.age -i x25519.key',
  'hybrid.age -i x25519.key -i hybrid.key',
  'rsa.age -i rsa.pem',
  'ed25519.age -i ed25519.key',
  'passphrase.age --passphrase-env PASS',
  'rsa.jwe -i rsa.pem',
  'default.enc --passphrase-env PASS',
  'legacy.enc --passphrase-env PASS --kdf legacy --digest md5 --cipher bf-cbc',
  'raw.bin --format raw --key-file raw.key --iv 000102030405060708090a0b0c0d0e0f',
])('opens the stored file %s', async (line) => {
  expect(await decrypt(line)).toMatchObject({ status: 0, stderr: '', bytes: fixture('plain.txt') });
});

test.for([
  ['x25519.age -i hybrid.key', /'x25519.age': no identity matches any of its recipients \(X25519\)/],
  ['x25519.age --passphrase-env PASS', /encrypted to keys.*\nhint: .*-i/],
  ['passphrase.age --passphrase-env WRONG', /the passphrase is wrong/],
  ['passphrase.age -i x25519.key', /encrypted with a passphrase.*\nhint: .*-p/],
  ['passphrase.age --max-work-factor 9', /work factor 10: over the limit/],
  ['rsa.jwe -i x25519.key', /no RSA identity/],
  [
    'legacy.enc --passphrase-env PASS --cipher bf',
    /passphrase or the settings are wrong.*\nhint: .*--kdf legacy.*--digest md5/,
  ],
  ['default.enc --passphrase-env PASS --format age', /in the openssl format, not age/],
  ['raw.bin --passphrase-env PASS', /not in the age, jwe or openssl format/],
  ['/dev/null', /it is empty/],
])('%s fails, and leaves the output as it was', async ([line, message]) => {
  const dir = tempDir({ old: 'earlier' });
  expect(await decrypt(`${line} -o ${dir}/old`)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(message),
  });
  expect([readdirSync(dir), readFileSync(join(dir, 'old'), 'utf8')]).toEqual([['old'], 'earlier']);
});

test('a file that is damaged late leaves no output file, and only verified bytes on stdout', async () => {
  const plaintext = noise(3 * 2 ** 20);
  const input = await encrypt(plaintext, own);
  input[input.length - 100_000] ^= 1;
  const dir = tempDir();
  expect((await decrypt(`-i x25519.key -o ${dir}/new`, { input })).status).toBe(1);
  expect(readdirSync(dir)).toEqual([]);
  const { status, bytes, stderr } = await decrypt('-i x25519.key', { input });
  expect([status, bytes.equals(plaintext.subarray(0, -2 * 65536))]).toEqual([1, true]);
  expect(stderr).toBe('sundry: cannot decrypt stdin: the file is damaged after 3014656 bytes of plaintext\n');
});

const asText = (bytes, encoding) => Buffer.from(bytes).toString(encoding).replaceAll('\n', '\r\n') + '\r\n';

test.for([
  ['age in UTF-16', () => Buffer.from(`\ufeff${asText(fixture('x25519.age'), 'latin1')}`, 'utf16le')],
  ['age with CRLF', () => Buffer.from(asText(fixture('x25519.age'), 'utf8'))],
  ['age with replaced bytes', () => Buffer.from(fixture('x25519.age').toString())],
  ['openssl in UTF-16', () => Buffer.from(`\ufeff${asText(fixture('default.enc'), 'latin1')}`, 'utf16le')],
  ['openssl with replaced bytes', () => Buffer.from(asText(fixture('default.enc'), 'utf8'))],
])('names a PowerShell redirect as the cause of %s', async ([, mangle]) => {
  expect(await decrypt('-i x25519.key --passphrase-env PASS', { input: mangle() })).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(/PowerShell redirect.*\nhint: .*-o FILE or with -a/),
  });
});

test('names it for raw ciphertext too', async () => {
  const input = Buffer.from(`\ufeff${asText(fixture('raw.bin'), 'latin1')}`, 'utf16le');
  expect((await decrypt(`--key-file raw.key --iv ${'0'.repeat(32)}`, { input })).stderr).toContain(
    'PowerShell',
  );
});

test('warns where a wrong key would go unnoticed', async () => {
  const input = await encrypt('text', { format: 'openssl', cipher: 'aes-256-ofb', passphrase: env.PASS });
  expect(await decrypt('--passphrase-env PASS --cipher aes-256-ofb', { input })).toMatchObject({
    stdout: 'text',
    stderr: expect.stringContaining('wrong output and no error'),
  });
});

test('takes the key from stdin', async () => {
  expect((await decrypt('x25519.age -i -', { input: fixture('x25519.key') })).bytes).toEqual(
    fixture('plain.txt'),
  );
});

test('unlocks a key file by a flag or on the terminal', async (context) => {
  needPeers(context, 'script');
  const cwd = tempDir({
    id: await encrypt(fixture('x25519.key'), { passphrase: env.PASS, workFactor: 2 }),
    file: fixture('x25519.age'),
  });
  expect((await decrypt('file -i id --passphrase-env PASS', { cwd })).bytes).toEqual(fixture('plain.txt'));
  const { child, waitFor, done } = startOnTerminal('sundry decrypt -i id < file', { cwd });
  await waitFor(/'id' is locked.\r\nPassphrase: /);
  child.stdin.write(`${env.PASS}\n`);
  expect((await done).stdout).toContain('Every later release');
});
