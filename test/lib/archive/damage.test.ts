import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { unpack } from '../../../src/lib/archive/index.js';
import { readMembers } from '../../../src/lib/archive/read/open.js';
import { tempDir } from '../../support/files.js';
import { root } from '../../support/process.js';
import {
  contents,
  file,
  fixChecksum,
  inChunks,
  list,
  noise,
  paxRecord,
  tarEntry,
  tarOf,
  zipOf,
} from './support.js';

const fixture = (name) => readFileSync(`${root}test/fixtures/archive/${name}`);
const entries = [file('kept'), file(`d/${'long'.repeat(30)}`, noise(1500)), file('last')];

async function expectUntouched(bytes, error) {
  const dir = tempDir({ kept: 'old' });
  await expect(unpack([bytes], dir)).rejects.toMatchObject(error);
  await expect(unpack([bytes], `${dir}/new/folder`)).rejects.toMatchObject(error);
  await expect(unpack([bytes], dir, { dryRun: true })).rejects.toMatchObject(error);
  expect(contents(dir)).toEqual({ kept: 'old' });
}

test.for([
  // Half an end marker will do.
  ['tar', () => tarOf(...entries).subarray(0, -512), 128],
  ['tar.gz', () => gzipSync(tarOf(...entries)), 41],
  ['tar.xz', () => fixture('gnu.tar.xz'), 17],
  ['zip', () => zipOf(...entries), 41],
])('a %s that is cut anywhere is an error, and changes nothing', async ([, make, step]) => {
  const whole = make();
  const dir = tempDir({ kept: 'old' });
  const lengths = Array.from({ length: whole.length }, (_, i) => i).filter(
    (i) => i % step === 0 || i > whole.length - 24,
  );
  for (const length of lengths)
    await expect(unpack([whole.subarray(0, length)], dir), `${length} bytes`).rejects.toMatchObject({
      code: 'ERR_UNEXPECTED_EOF',
    });
  expect(contents(dir)).toEqual({ kept: 'old' });
});

describe('a damaged archive changes nothing', () => {
  const flipped = (bytes, at) =>
    bytes.map((byte, i) => (i === (at + bytes.length) % bytes.length ? byte ^ 1 : byte));
  const withPax = (pax, data = '') => tarOf(file('kept'), { path: 'f', data, pax });

  test.for([
    ['a gzip checksum', () => flipped(gzipSync(tarOf(...entries)), -6), /incorrect data check/],
    ['xz data', () => flipped(fixture('gnu.tar.xz'), 200), /invalid xz data/],
    ['a tar header', () => flipped(tarOf(...entries), 1030), /invalid tar header at byte 1024/],
    [
      'a wiped tar header',
      () => tarOf(file('kept'), file('f')).fill(0, 1024, 1536),
      /invalid tar header at byte 1024/,
    ],
    [
      'a pax header with no entry',
      () => tarOf(file('kept'), { path: 'x', flag: 'x', data: paxRecord('path', 'f') }),
      /invalid tar header/,
    ],
    [
      'a pax length',
      () => tarOf({ path: 'x', flag: 'x', data: '0 path=f\n' }, file('f')),
      /invalid pax header/,
    ],
    ['a negative size', () => withPax({ size: -512 }), /invalid number/],
    [
      'a sparse run past the end',
      () => withPax({ 'GNU.sparse.size': 5, 'GNU.sparse.map': '4,2' }, 'ab'),
      /sparse/,
    ],
    [
      'sparse runs that overlap',
      () => withPax({ 'GNU.sparse.size': 5, 'GNU.sparse.map': '1,1,1,1' }, 'ab'),
      /sparse/,
    ],
    [
      'a sparse run with no data',
      () => withPax({ 'GNU.sparse.size': 5, 'GNU.sparse.map': '0,5' }, 'ab'),
      /sparse/,
    ],
    ['a zip checksum', () => zipOf(file('kept'), { ...file('f'), crc: 1 }), /'f' fails its checksum/],
    ['a zip entry shorter than stated', () => zipOf({ ...file('f'), size: 9 }), /stated size/],
    [
      'a zip entry longer than stated',
      () => zipOf({ ...file('f', Buffer.alloc(9e6)), size: 9 }),
      /larger than it states/,
    ],
    [
      'a large zip entry longer than stated',
      () => zipOf({ ...file('f', Buffer.alloc(9e6)), size: 2e6 }),
      /stated size/,
    ],
  ])('%s', ([, make, message]) =>
    expectUntouched(make(), { code: 'ERR_BAD_FORMAT', message: expect.stringMatching(message) }),
  );
});

test('a whole gzip stream around a cut tar is cut', () =>
  expectUntouched(gzipSync(tarEntry(file('kept'))), { code: 'ERR_UNEXPECTED_EOF' }));

test.for([
  ['', { message: 'the archive is empty' }],
  [
    'plain text\n'.repeat(99),
    { code: 'ERR_BAD_FORMAT', message: 'the archive is not a tar or zip archive, nor compressed' },
  ],
  ['<!DOCTYPE html>', { hint: 'it looks like a web page' }],
  ['LZIP\x01', { code: 'ERR_UNSUPPORTED', hint: expect.stringContaining('lzip -dc') }],
  ['age-encryption.org/v1\n', { hint: 'decrypt it first' }],
  [gzipSync('text'), { message: 'the archive is gzip data that holds no tar archive' }],
])('what is no archive is named for what it is, case %#', ([bytes, error]) =>
  expectUntouched(Buffer.from(bytes), error),
);

describe('fuzzing', () => {
  /** Reads all content and writes nothing, so that a random path can do no harm. */
  async function readAll(archive) {
    const context = { label: 'it', signal: undefined, onRead() {}, readsContent: true, allowUnended: true };
    for await (const members of readMembers(archive, context))
      for (const member of members) {
        if (member.entry.type !== 'file' || member.obstacle) continue;
        let size = 0;
        for await (const piece of member.content()) size += piece.length ?? piece;
        expect(size).toBe(member.entry.size);
        expect(member.entry.modified.getTime()).not.toBeNaN();
      }
  }

  async function expectReadOrRefused(archive) {
    const error = await readAll(archive).catch((thrown) => thrown);
    if (error) expect(error.code ?? error).toMatch(/^ERR_(BAD_FORMAT|UNEXPECTED_EOF|LIMIT|UNSUPPORTED)$/);
  }

  const byte = fc.oneof(fc.nat(255), fc.constantFrom(0, 0x80, 0xff, ...Buffer.from('0179 \n=-xgLKS')));

  test.for([
    ['sparse.tar', 2500],
    ['reproducible.tar', 1500],
    ['gnu.tar.xz', 100],
    ['info-zip.zip', 1000],
  ])('changed bytes in %s give entries or a clear error', async ([name, numRuns]) => {
    const whole = fixture(name);
    const headers = [...whole.keys()].filter(
      (at) => at % 512 === 0 && whole.toString('latin1', at + 257, at + 262) === 'ustar',
    );
    const places = [...whole.keys()].filter((at) => whole[at] !== 0 || whole[at - 1] !== 0);
    await fc.assert(
      fc.asyncProperty(
        fc.array(fc.tuple(fc.noBias(fc.nat(places.length - 1)), byte), { minLength: 1, maxLength: 4 }),
        (changes) => {
          const bytes = Buffer.from(whole);
          for (const [place, value] of changes) bytes[places[place]] = value;
          // Otherwise nearly every change would stop at the checksum.
          for (const at of headers) fixChecksum(bytes.subarray(at, at + 512));
          return expectReadOrRefused([bytes]);
        },
      ),
      { numRuns },
    );
  });

  test('random pax records give entries or a clear error', async () => {
    const sparse = ['major', 'size', 'realsize', 'map', 'offset', 'numbytes', 'name'].map(
      (word) => `GNU.sparse.${word}`,
    );
    const value = fc.oneof(
      fc.constantFrom('0', '1', '3', '0,3', '1,3', '-1', '1e99', '9'.repeat(30), '1.5', ''),
      fc.string(),
    );
    const pax = fc.dictionary(fc.constantFrom('path', 'size', 'mtime', 'uid', '__proto__', ...sparse), value);
    await fc.assert(
      fc.asyncProperty(pax, fc.constantFrom('abc', '1\n0\n3\n'), (pax, data) =>
        expectReadOrRefused([tarOf({ path: 'f', data, pax }, file('g'))]),
      ),
      { numRuns: 1500 },
    );
  });

  test.for(['sparse.tar', 'reproducible.tar', 'packed.tar.gz', 'gnu.tar.xz', 'info-zip.zip'])(
    '%s reads the same in any chunks, from a buffer that is reused',
    async (name) => {
      const whole = fixture(name);
      const expected = await list(whole);
      await fc.assert(
        fc.asyncProperty(fc.array(fc.nat(2000)), fc.integer({ min: 1, max: 600 }), async (sizes, last) => {
          expect(await list(inChunks(whole, [...sizes, last]))).toEqual(expected);
        }),
        { numRuns: 25 },
      );
    },
  );
});
