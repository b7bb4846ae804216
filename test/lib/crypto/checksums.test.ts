import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  checkChecksums,
  digestLength,
  DigestMismatchError,
  findChecksum,
  formatChecksumLine,
  hash,
  HASH_ALGORITHMS,
  parseChecksumList,
  parseDigest,
  verifyDigest,
} from '../../../src/lib/crypto/index.js';
import { BadFormatError } from '../../../src/lib/errors/index.js';
import { savedForms, tempDir } from '../../support/files.js';

const digestOf = (algorithm, data = 'abc') => ({ algorithm, hex: hash(algorithm, data).toHex() });
const [MD5, SHA256, SHA512] = ['md5', 'sha256', 'sha512'].map((algorithm) => digestOf(algorithm).hex);
const base64 = (hex) => Buffer.from(hex, 'hex').toString('base64');

describe('parseDigest', () => {
  test.for([
    SHA256,
    ` ${SHA256.toUpperCase()}\n`,
    `sha256:${SHA256}`,
    `SHA-256: ${SHA256}`,
    `sha256=${SHA256}`,
    `sha256-${base64(SHA256)}`,
    base64(SHA256),
    `md5-${base64(MD5)} sha256-${base64(SHA256)}`,
  ])('reads %s', (text) => expect(parseDigest(text)).toEqual(digestOf('sha256')));

  test('names what follows a digest', () => {
    expect(() => parseDigest(`${SHA256}  a`)).toThrow("it goes on with 'a'");
  });

  test('takes the algorithm of a bare digest from the caller', () => {
    expect(parseDigest(SHA512, 'blake2b').algorithm).toBe('blake2b');
  });

  test.for([
    ['', undefined, /empty/],
    [SHA256.slice(2), undefined, /62 hex digits/],
    [`sha512:${SHA256}`, undefined, /sha512 gives 128 hex digits, not 64/],
    [`crc32:${MD5}`, undefined, /unknown hash algorithm 'crc32'/],
    [`md5:${MD5}`, 'sha256', /md5, not sha256/],
    [`${MD5} ${MD5}`, undefined, /several/],
  ])('refuses %s', ([text, algorithm, reason]) => {
    expect(() => parseDigest(text, algorithm)).toThrow(reason);
  });

  test('verifyDigest gives both digests on a mismatch', () => {
    verifyDigest(digestOf('md5'), hash('md5', 'abc'));
    const call = () => verifyDigest(digestOf('md5'), hash('md5', 'abd'), "'f'");
    expect(call).toThrow(DigestMismatchError);
    expect(call).toThrow(`'f' has the md5 digest ${digestOf('md5', 'abd').hex}, not ${MD5}`);
  });
});

describe('parseChecksumList', () => {
  test.for([
    [`${SHA256}  a b`, 'a b'],
    [`${SHA256} a`, 'a'],
    [`${SHA256}\ta`, 'a'],
    [`${SHA256} *a`, 'a'],
    [`${SHA256}  *a`, '*a'],
    [`${SHA256}   a `, ' a '],
    [`  ${SHA256.toUpperCase()}  a`, 'a'],
    [`${SHA256}  a\\b`, 'a\\b'],
    [`\\${SHA256}  a\\\\n\\n\\r`, 'a\\n\n\r'],
    [`SHA256 (a) = (b)) = ${SHA256}`, 'a) = (b)'],
    [`SHA2-256(a)= ${SHA256} `, 'a'],
    [`${SHA256}  (a) = b`, '(a) = b'],
    [`${base64(SHA256)}  a`, 'a'],
    [SHA256, undefined],
  ])('reads %j', ([line, path]) => {
    expect(parseChecksumList(line)).toEqual({
      entries: [{ ...digestOf('sha256'), path, line: 1 }],
      problems: [],
    });
  });

  test.for([
    ['SUMS', SHA512, 'sha512'],
    ['B2SUMS', SHA512, 'blake2b'],
    ['dir/x.sha3-512', SHA512, 'sha3-512'],
    ['b2/sums.txt', SHA512, 'sha512'],
    ['sha3-256-tool.sha256', SHA256, 'sha256'],
    ['SHA256SUMS', MD5, 'md5'],
  ])('infers the algorithm in %s', ([name, hex, algorithm]) => {
    expect(parseChecksumList(`${hex}  a`, { name }).entries[0].algorithm).toBe(algorithm);
  });

  test.for(['d/x.tgz.sha256', 'd/x.tgz.SHA256SUM', 'd/x.tgz.sha256.txt'])(
    'a lone digest in %s is for the file beside it',
    (name) => {
      expect(parseChecksumList(`${SHA256} \r\n`, { name }).entries[0].path).toBe('d/x.tgz');
    },
  );

  test('reports each line that it cannot read', () => {
    const lines = [
      '# note',
      '',
      'words here',
      `${SHA256.slice(2)}  a`,
      `\\${SHA256}  a\\q`,
      `SM3 (a) = ${SHA256}`,
      `MD5 (a) = ${MD5}`,
    ];
    const { entries, problems } = parseChecksumList(lines.join('\n'), { algorithm: 'sha256' });
    expect(entries).toEqual([]);
    expect(problems.map(({ line, reason }) => `${line} ${reason}`)).toEqual([
      '3 it does not start with a digest',
      '4 sha256 gives 64 hex digits, not 62',
      '5 the name has a bad escape',
      "6 unknown hash algorithm 'SM3'",
      '7 the digest is md5, not sha256',
    ]);
  });

  test('reads a list however it was saved, and two that were joined', () => {
    for (const bytes of [
      ...Object.values(savedForms(`${SHA256}  é\n${MD5}  b\n`)),
      `\ufeff${SHA256}  é\n\ufeff${MD5}  b`,
    ]) {
      const { entries, problems } = parseChecksumList(bytes);
      expect([entries.map(({ path }) => path), problems]).toEqual([['é', 'b'], []]);
    }
  });

  test('reads back every line that it writes', () => {
    const path = fc.string({ unit: fc.constantFrom(...' *\\\n\r\t()=#anré\udcff'), minLength: 1 });
    const style = fc.record({
      tag: fc.boolean(),
      zero: fc.boolean(),
      encoding: fc.constantFrom('hex', 'base64', 'sri'),
    });
    fc.assert(
      fc.property(fc.constantFrom(...HASH_ALGORITHMS), path, style, (algorithm, path, style) => {
        const digest = digestOf(algorithm, path);
        const list = parseChecksumList(formatChecksumLine(digest, path, style), {
          algorithm,
          zero: style.zero,
        });
        expect(list.entries).toEqual([{ ...digest, path, line: 1 }]);
      }),
      { numRuns: 2000 },
    );
  });

  test('accounts for every line of any text', () => {
    const piece = fc.oneof(
      fc.constantFrom(SHA256, MD5, 'SHA256', ' (', ') = ', ' ', '*', '\\', '#', '\0', ':'),
      fc.string({ unit: 'binary', maxLength: 3 }),
    );
    const line = fc.array(piece).map((pieces) => pieces.join('').replaceAll(/[\r\n]/g, ''));
    fc.assert(
      fc.property(fc.array(line), (lines) => {
        const { entries, problems } = parseChecksumList(lines.join('\n'));
        const expected = lines.flatMap((text, i) => (/^\s*(#|$)/.test(text) ? [] : i + 1));
        expect([...entries, ...problems].map(({ line }) => line).sort((a, b) => a - b)).toEqual(expected);
        for (const { algorithm, hex } of entries)
          expect(hex).toMatch(new RegExp(`^[\\da-f]{${digestLength(algorithm) * 2}}$`));
      }),
      { numRuns: 1000 },
    );
  });

  test('gets through long lines that are made to be hard', () => {
    const lines = ['a', ' ', ')=', ') = a', '(', '\\'].flatMap((unit) =>
      ['MD5 (', 'x'.repeat(20)].map((start) => `${start}${unit.repeat(200_000)}!(`),
    );
    expect(parseChecksumList(lines.join('\n')).problems).toHaveLength(12);
  });
});

describe('findChecksum', () => {
  const other = digestOf('sha256', 'other').hex;
  const find = (text, path) => findChecksum(parseChecksumList(text), path)?.hex;

  test('prefers the path, then the name, then an entry with no name', () => {
    const list = `${SHA256}  ./a\n${other}  dist/a\n${MD5}  dist\\b`;
    expect(['a', 'dist/a', 'b', 'c'].map((path) => find(list, path))).toEqual([
      SHA256,
      other,
      MD5,
      undefined,
    ]);
    expect([find(SHA256, 'c'), find(`${SHA256}  -`, 'c')]).toEqual([SHA256, SHA256]);
  });

  test('passes over blanks after a name, unless the file has them', () => {
    expect(find(`${SHA256}  a  \n${other}  dist/b\t`, 'a')).toBe(SHA256);
    expect(find(`${SHA256}  a  \n${other}  dist/b\t`, 'b')).toBe(other);
    expect(find(`${SHA256}  a\n${other}  a `, 'a ')).toBe(other);
  });

  test('takes the strongest algorithm, and refuses entries that disagree', () => {
    expect(find(`${MD5}  a\n${SHA512}  a\n${SHA256}  a`, 'a')).toBe(SHA512);
    expect(() => find(`${SHA256}  x/a\n${other}  y/a`, 'a')).toThrow(BadFormatError);
  });
});

test('checkChecksums gives a result for every line', async () => {
  const dir = tempDir({ good: 'abc', bad: 'abd' });
  const lines = ['good', 'bad', 'gone', '.'].map((name) => `${SHA256}  ${join(dir, name)}\n`);
  const statuses = {};
  for await (const { line, status } of checkChecksums(
    join(tempDir({ list: `${lines.join('')}junk\n${MD5}` }), 'list'),
  ))
    statuses[line] = status;
  expect(statuses).toEqual({
    1: 'ok',
    2: 'failed',
    3: 'missing',
    4: 'unreadable',
    5: 'malformed',
    6: 'malformed',
  });
});
