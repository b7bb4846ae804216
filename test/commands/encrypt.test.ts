import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { fixture, fixturePath, noise } from '../support/crypto.js';
import { tempDir } from '../support/files.js';
import { needPeers } from '../support/peers.js';
import { shell, startOnTerminal, sundry } from '../support/process.js';

const IV = '0f'.repeat(16);
const env = { PASS: 'pässword', KEY: 'a1'.repeat(32) };
const inFolder = (files = {}) => ({
  env,
  cwd: tempDir({ plain: noise(2 ** 20 + 70_000), key: fixture('x25519.key'), ...files }),
});

describe('files cross in both directions', () => {
  test.for([
    ['an age-keygen key', 'age-keygen -o id; age-keygen -y id > id.pub', ''],
    ['our key, in armor', 'sundry key generate -o id; sundry key public id > id.pub', '-a'],
    ['ssh-ed25519', 'ssh-keygen -q -t ed25519 -N "" -f id', ''],
    ['ssh-rsa', 'ssh-keygen -q -t rsa -b 2048 -N "" -f id', ''],
    [
      'an RSA key in PEM',
      `cp ${fixturePath('rsa.pem')} id; sundry key public id --rsa-format ssh > id.pub`,
      '',
    ],
  ])('with age for %s', async ([, makeKey, armor], context) => {
    needPeers(context, 'age', 'age-keygen', 'ssh-keygen');
    const script = `set -e; ${makeKey}
      sundry encrypt ${armor} -r "$(cat id.pub)" plain | age -d -i id | cmp - plain
      age ${armor} -R id.pub plain | sundry decrypt -i id | cmp - plain; echo same`;
    expect(await shell(script, inFolder())).toMatchObject({ status: 0, stdout: 'same\n' });
  });

  test('with age for a passphrase, typed on a terminal', async (context) => {
    needPeers(context, 'age', 'script');
    const script = `sundry encrypt -p --work-factor 10 -o ours < plain && age -d ours | cmp - plain &&
      age -p -o theirs plain && sundry decrypt theirs | cmp - plain && echo same`;
    const { child, waitFor, done } = startOnTerminal(script, inFolder());
    for (let prompts = 1; prompts <= 6; prompts++) {
      await waitFor(
        new RegExp(`((Passphrase|Passphrase again|(Enter|Confirm) passphrase[^:]*):[^]*?){${prompts}}`),
      );
      child.stdin.write('pässword\n');
    }
    expect(await done).toMatchObject({ status: 0, stdout: expect.stringContaining('same') });
  });

  test.for([
    ['', '-aes-256-cbc -pbkdf2'],
    ['-a --cipher aes-128-cfb --iter 5', '-aes-128-cfb -iter 5 -a'],
    ['--kdf legacy', '-aes-256-cbc'],
    ['--kdf legacy --digest md5 --cipher bf', '-provider legacy -provider default -bf -md md5'],
  ])('with openssl enc for %j', async ([ours, theirs], context) => {
    needPeers(context, 'openssl');
    const script = `set -e
      sundry encrypt --format openssl --passphrase-env PASS ${ours} plain | openssl enc -d -pass env:PASS ${theirs} | cmp - plain
      openssl enc -pass env:PASS ${theirs} -A -in plain | sundry decrypt --passphrase-env PASS ${ours} | cmp - plain`;
    expect(await shell(script, inFolder())).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('tampering goes undetected'),
    });
  });

  test('with openssl enc for a given salt, no salt and a raw key', async (context) => {
    needPeers(context, 'openssl');
    const script = `set -e; enc() { openssl enc -aes-256-cbc -pbkdf2 -pass env:PASS "$@"; }; S=0011223344556677
      enc -S $S -in plain | sundry decrypt --passphrase-env PASS --salt $S | cmp - plain
      enc -nosalt -a -in plain | sundry decrypt --passphrase-env PASS --no-salt -a | cmp - plain
      sundry encrypt --format openssl --passphrase-env PASS --salt $S plain -o salted
      enc -d -in salted | cmp - plain; head -c 16 salted | od -An -j8 -tx1 | tr -d ' '
      openssl enc -aes-256-cbc -K $KEY -iv ${IV} -in plain -out raw
      sundry encrypt --format raw --key-env KEY --iv ${IV} plain | cmp - raw
      sundry decrypt --format raw --key-env KEY --iv ${IV} raw | cmp - plain`;
    expect(await shell(script, inFolder())).toMatchObject({ status: 0, stdout: '0011223344556677\n' });
  });
});

test.for([
  ['-i key', '-i key'],
  [`--format jwe -R ${fixturePath('rsa.pem')}`, `-i ${fixturePath('rsa.pem')}`],
  ['--format openssl --passphrase-env PASS', '--passphrase-env PASS'],
  [
    `--format raw --key-env KEY --cipher aes-256-ofb --iv ${IV}`,
    `--key-env KEY --cipher aes-256-ofb --iv ${IV}`,
  ],
])('empty plaintext gives an empty file: %#', async ([encrypt, decrypt]) => {
  const options = inFolder();
  expect((await shell(`sundry encrypt ${encrypt} | sundry decrypt ${decrypt} -o back`, options)).status).toBe(
    0,
  );
  expect(readFileSync(join(options.cwd, 'back'))).toHaveLength(0);
});

test('a terminal gets text and never binary', async (context) => {
  needPeers(context, 'script');
  const { stdout } = await startOnTerminal(
    'sundry encrypt -i key key; echo $?; sundry encrypt -a -i key key',
    inFolder(),
  ).done;
  expect(stdout).toMatch(/garble the terminal\r\n.*-a for text\r\n2\r\n-----BEGIN AGE/);
});

test('passphrases that differ write nothing', async (context) => {
  needPeers(context, 'script');
  const options = inFolder();
  const { child, waitFor, done } = startOnTerminal('sundry encrypt -p plain -o out', options);
  await waitFor(/Passphrase: /);
  child.stdin.write('one\n');
  await waitFor(/again: /);
  child.stdin.write('two\n');
  expect(await done).toMatchObject({ status: 1, stdout: expect.stringContaining('passphrases differ') });
  expect(readdirSync(options.cwd).sort()).toEqual(['key', 'plain']);
});

const SECRET = /AGE-SECRET-KEY-\w+/.exec(fixture('x25519.key'))[0];

test.for([
  [[], /nothing to encrypt to/],
  [['-i', 'key', '--passphrase-env', 'PASS'], /not both/],
  [['-i', 'key', '--cipher', 'bf'], /--cipher does not apply to the age format/],
  [['--format', 'openssl', '-R', 'key'], /--recipients-file does not apply/],
  [['-r', 'age1typo'], /--recipient 'age1typo': the age key is mistyped/],
  [['-r', 'key'], /is a file.*\nhint: -R/],
  [['-r', SECRET], /it is a private key/],
  [['-i', SECRET], /in place of the path/],
  [['--format', 'raw'], /needs --key-file or --key-env/],
  [['--format', 'raw', '--key-env', env.KEY.toUpperCase()], /name of a variable/],
  [['--format', 'raw', '--key-env', 'KEY'], /IV of 16 bytes/],
  [['--format', 'raw', '--key-env', 'KEY', '--iv', IV, '--cipher', 'aes128'], /key of 16 bytes, not 32/],
  [['--format', 'openssl', '--passphrase-env', 'PASS', '--salt', '00'], /salt must be 8 bytes/],
  [['--format', 'jwe', '-i', 'key'], /RSA keys/],
  [['-R', '-'], /stdin can give only one/],
  [['-i', 'key', 'plain', '-o', 'plain'], /also an input/],
  [['-i', 'key', 'plain', '-o', 'key'], /also an input/],
])('a wrong command line has status 2 and shows no secret: %#', async ([args, message]) => {
  const { status, stdout, stderr } = await sundry(['encrypt', ...args], inFolder({ plain: '' }));
  expect([status, stdout, stderr]).toEqual([2, '', expect.stringMatching(message)]);
  expect(stderr.toUpperCase()).not.toMatch(new RegExp(`${SECRET.slice(20, 30)}|A1A1A1`));
});
