import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  checkChecksums,
  findChecksum,
  hash,
  parseChecksumList,
  parseDigest,
  verifyDigest,
} from '../../../src/lib/crypto/index.js';
import { savedForms, tempDir } from '../../support/files.js';
import { needPeers } from '../../support/peers.js';

const hex = (algorithm) => hash(algorithm, 'abc').toHex();
const [MD5, SHA256, SHA512] = ['md5', 'sha256', 'sha512'].map(hex);
const spaced = (digest, size) => digest.match(new RegExp(`.{${size}}`, 'g')).join(' ');

/** Each entry as `algorithm path` if it has the digest of `abc`, and each problem as its reason. */
function summarize(text, options) {
  const { entries, problems } = parseChecksumList(text, options);
  return [
    ...entries.map(
      (entry) => `${entry.hex === hex(entry.algorithm) ? entry.algorithm : 'WRONG'} ${entry.path}`,
    ),
    ...problems.map(({ reason }) => reason),
  ];
}

test('all that gpg --print-md writes is read', (context) => {
  needPeers(context, 'gpg');
  const names = [
    'a',
    'with: a colon',
    ...[20, 30, 36, 38, 39, 40, 41].map((length) => 'x'.repeat(length)),
    'apache-release-with-a-long-name-1.2.3-source.tar.gz',
  ];
  const cwd = tempDir(Object.fromEntries(names.map((name) => [name, 'abc'])));
  const gpg = (...args) =>
    execFileSync('gpg', ['-q', '--homedir', tempDir(), ...args], {
      cwd,
      input: args.includes(names[0]) ? undefined : 'abc',
      encoding: 'utf8',
    });
  const algorithms = ['md5', 'sha1', 'ripemd160', 'sha224', 'sha256', 'sha384', 'sha512'];
  for (const form of Object.values(savedForms(gpg('--print-mds', ...names))))
    expect(summarize(form)).toEqual(names.flatMap((name) => algorithms.map((one) => `${one} ${name}`)));
  for (const algorithm of ['md5', 'sha1', 'sha256', 'sha384', 'sha512']) {
    expect(summarize(gpg('--print-md', algorithm, ...names))).toEqual(
      names.map((name) => `${algorithm} ${name}`),
    );
    expect(summarize(gpg('--print-md', algorithm), { name: 'x.sum' })).toEqual([`${algorithm} x`]);
  }
});

describe('other writers', () => {
  const DONE = 'CertUtil: -hashfile command completed successfully.';
  const UPPER = SHA256.toUpperCase();
  test.for([
    [
      `SHA256 hash of a b:\n${SHA256}\n${DONE}\nMD5 hash of file c:\n${spaced(MD5, 2)}\n${DONE}`,
      ['sha256 a b', 'md5 c'],
    ],
    [`SHA256 hash of file 1.txt:\n${SHA256}`, ['sha256 file 1.txt']],
    [`SHA256 hash of a:\n${DONE}`, ['it does not start with a digest']],
    [
      `\nAlgorithm       Hash       Path     \n---------       ----       ----     \nSHA256          ${UPPER}       C:\\a b.zip   \n\n`,
      ['sha256 C:\\a b.zip'],
    ],
    [`SHA512          ${SHA512.slice(0, 67)}... C:\\a`, ['the table has cut the digest short']],
    [
      `\nAlgorithm : SHA512\nHash      : ${SHA512.slice(0, 100)}\n            ${SHA512.slice(100)}\nPath      : C:\\di\n            r\\a\n\nAlgorithm : MD5\nHash      : ${MD5}\nPath      : b`,
      ['sha512 C:\\dir\\a', 'md5 b'],
    ],
    [`"Algorithm","Hash","Path"\n"SHA256","${UPPER}","C:\\a"`, ['sha256 C:\\a']],
    [
      `a b  ${SHA256}\nc: ${MD5}\nd = ${MD5}\ntool-v0.10.3-linux-arm64.tgz\tsha256:${SHA256}`,
      ['sha256 a b', 'md5 c', 'md5 d', 'sha256 tool-v0.10.3-linux-arm64.tgz'],
    ],
    [`${SHA256.slice(1)}  ${MD5}`, ['no known algorithm gives 63 hex digits']],
    [
      `sha256  ${SHA256}  a\nSHA256: ${SHA256}\nMD5 = ${MD5}`,
      ['sha256 a', 'sha256 undefined', 'md5 undefined'],
    ],
    [
      `${spaced(MD5, 2)}  a b\n${spaced(SHA256, 8)} *c\nMD5 (d) = ${spaced(MD5, 2)}`,
      ['md5 a b', 'sha256 c', 'md5 d'],
    ],
    [`# old\r${SHA256}  a\r\rMD5 (b) = ${MD5}\r`, ['sha256 a', 'md5 b']],
    [`${SHA256}  a\rb`, ['sha256 a\rb']],
    [`BLAKE2b-160 (a) = ${hex('blake2b-160')}\nBLAKE3 (b) = ${hex('blake3')}`, ['blake2b-160 a', 'blake3 b']],
  ])('%j', ([text, expected]) => {
    for (const form of Object.values(savedForms(`${text}\n`))) expect(summarize(form)).toEqual(expected);
  });

  test.for([
    spaced(MD5, 2),
    spaced(MD5, 2).replaceAll(' ', ':'),
    `md5: ${spaced(MD5.toUpperCase(), 8)}`,
    `MD5=${spaced(MD5, 4)}`,
  ])('the digest %s', (text) => expect(parseDigest(text)).toEqual({ algorithm: 'md5', hex: MD5 }));
});

describe('the algorithm of an untagged line', () => {
  test.for([
    ['a.b3', 'blake3'],
    ['B3SUMS.asc', 'blake3'],
    ['tool-1.0-blake3sums.txt', 'blake3'],
    ['B2SUMS', 'blake2b-256'],
    ['a.b2', 'blake2b-384'],
    ['a.blake2b-256', 'blake2b-256'],
    ['b2-linux_hashes.txt', 'sha256'],
    ['blake3-1.5.0-checksums.txt', 'sha256'],
    ['tiger-checksums.txt', 'sha256'],
  ])('in %s is %s', ([name, algorithm]) => {
    expect(summarize(`${hex(algorithm)}  a`, { name })).toEqual([`${algorithm} a`]);
  });

  test.for([
    ['# BLAKE2B HASH', 'blake2b'],
    ['## SHA3-256 checksums', 'sha3-256'],
    ['# made with b3sum', 'blake3'],
    ['BLAKE3:', 'blake3'],
    ['# blake3 1.5.0', 'sha256'],
    ['# blake3-tool.tar.gz: 120 bytes', 'sha256'],
    ['# blake3 was replaced by sha256', 'sha256'],
    ['# built on tiger by the release job', 'sha256'],
  ])('under %j is %s', ([heading, algorithm]) => {
    expect(summarize(`${heading}\n${hex(algorithm)}  a\nMD5 (b) = ${MD5}`)).toEqual([
      `${algorithm} a`,
      'md5 b',
    ]);
  });

  test('is not guessed under the heading of one that we lack', () => {
    const text = `# WHIRLPOOL HASH\n${'0'.repeat(128)}  a\n# SHA512 HASH\n${SHA512}  a`;
    expect(summarize(text)).toEqual(['sha512 a', "unknown hash algorithm 'WHIRLPOOL'"]);
    expect(summarize(`${SHA256}  a`, { name: 'a.blake2s' })).toEqual(["unknown hash algorithm 'blake2s'"]);
  });

  test('is named on a mismatch, unless it was stated', () => {
    const hintFor = (expected) => {
      try {
        verifyDigest(expected, hash('md5', ''));
      } catch (error) {
        return error.hint ?? 'none';
      }
    };
    expect(hintFor(parseDigest(SHA256))).toMatch(/sha256 was assumed.*blake3:HEX/);
    expect(hintFor(findChecksum(parseChecksumList(`${SHA512}  a`), 'a'))).toMatch(/sha512 was assumed/);
    expect([parseDigest(`sha256:${SHA256}`), parseDigest(SHA256, 'sha256')].map(hintFor)).toEqual([
      'none',
      'none',
    ]);
  });
});

describe('where a listed file is', () => {
  test.for([
    ['app.sha256', ['/no/such/build/app'], ['ok app']],
    ['SUMS', ['C:\\build\\app'], ['ok app']],
    ['SUMS', ['no/such/app', 'no/such/app'], ['ok app', 'ok app']],
    ['SUMS', ['no/such/app', 'DIR/d\\b'], ['missing no/such/app', 'ok d/b']],
    ['app.sha256', ['no/such/app', 'no/such/d'], ['ok app', 'missing no/such/d']],
    ['app.sha256', ['DIR/d/app'], ['failed d/app']],
    ['app.sha256', ['d/app'], ['missing d/app']],
    ['SUMS', ['DIR/e\\f'], ['failed e\\f']],
  ])('%s with %j', async ([name, paths, expected]) => {
    const dir = tempDir({ app: 'abc', 'd/b': 'abc', 'd/app': 'other', 'e/f': 'abc', 'e\\f': 'other' });
    writeFileSync(join(dir, name), paths.map((path) => `${SHA256}  ${path.replace('DIR', dir)}\n`).join(''));
    const results = [];
    for await (const { status, path } of checkChecksums(join(dir, name)))
      results.push(`${status} ${path.replace(`${dir}/`, '')}`);
    expect(results).toEqual(expected);
  });

  test('a backslash is a slash for findChecksum too', () => {
    const list = parseChecksumList(`${SHA256}  .\\x64\\app\n${'0'.repeat(64)}  arm\\app`);
    expect(findChecksum(list, 'x64/app').hex).toBe(SHA256);
  });
});
