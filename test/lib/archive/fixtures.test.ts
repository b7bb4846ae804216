import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { unpack } from '../../../src/lib/archive/index.js';
import { tempDir } from '../../support/files.js';
import { root } from '../../support/process.js';
import { contents, packToBytes } from './support.js';

/*
 * All but sparse.tar hold this tree. reproducible.tar and packed.tar.gz are from Sundry 0.1.0, and the others
 * from GNU tar 1.34 and Info-ZIP 3.0. They must never be made anew.
 */
const SAMPLE = {
  sample: 'folder',
  'sample/a.txt': 'first\n',
  'sample/bin': 'folder',
  'sample/bin/tool': '#!/bin/sh\n',
  'sample/empty': 'folder',
  'sample/hard': 'first\n',
  'sample/link': '-> a.txt',
  [`sample/${'long-'.repeat(24)}`]: 'long\n',
  'sample/x\udcf6lx': 'bytes\n',
  'sample/é.txt': 'accent\n',
};
const fixtures = `${root}test/fixtures/archive`;

test.for(['reproducible.tar', 'packed.tar.gz', 'gnu.tar.xz', 'info-zip.zip'])(
  '%s still opens',
  async (name) => {
    const dir = tempDir();
    await unpack(`${fixtures}/${name}`, dir);
    expect(contents(dir)).toEqual(SAMPLE);
  },
);

test('sparse.tar, with a file in each sparse format, still opens', async () => {
  const dir = tempDir();
  await unpack(`${fixtures}/sparse.tar`, dir);
  const expected = Buffer.alloc(2 ** 16);
  for (let run = 1; run <= 6; run++) expected.write('data', run * 1024);
  for (const name of ['gnu', '0.0', '0.1', '1.0'])
    expect(readFileSync(`${dir}/${name}`).equals(expected)).toBe(true);
});

test('a reproducible archive has the same bytes in every release', async () => {
  const cwd = tempDir();
  await unpack(`${fixtures}/gnu.tar.xz`, cwd);
  const stored = readFileSync(`${fixtures}/reproducible.tar`);
  expect((await packToBytes('sample', { cwd, reproducible: true })).equals(stored)).toBe(true);
  const gzipped = await packToBytes('sample', { cwd, reproducible: true, gzip: true });
  expect(gzipped.toString('hex', 0, 10)).toBe('1f8b08000000000000ff');
  expect(gunzipSync(gzipped).equals(stored)).toBe(true);
});
