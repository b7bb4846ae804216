import { join } from 'node:path';
import { expect, test } from 'vitest';
import { hash, hashFile, hashFiles, hashTree, hmac } from '../../../src/lib/crypto/index.js';
import { AbortError, FileNotFoundError, NotADirectoryError } from '../../../src/lib/errors/index.js';
import { noise } from '../../support/crypto.js';
import { tempDir } from '../../support/files.js';

async function all(results) {
  const list = [];
  for await (const result of results) list.push(result);
  return list;
}

test('a job for several threads keeps its order, its key and its failures', async () => {
  const sizes = [0, 1, 5000, 256 * 1024 - 1, 256 * 1024, 2 ** 20 + 1];
  const dir = tempDir(Object.fromEntries(sizes.map((size) => [size, noise(size)])));
  const names = Array.from({ length: 9000 }, (_, i) =>
    i % 997 === 5 ? 'gone' : sizes[i % 100 < 6 ? i % 100 : i % 3],
  );
  const expected = Object.fromEntries(
    sizes.map((size) => [size, ['sha1', 'md5'].map((one) => hmac(one, 'k', noise(size)).toHex()).join()]),
  );

  const results = await all(
    hashFiles(
      names.map((name) => join(dir, String(name))),
      { algorithms: ['sha1', 'md5'], key: 'k' },
    ),
  );
  expect(results.map(({ digests, error }) => error?.code ?? digests.map(({ hex }) => hex).join())).toEqual(
    names.map((name) => expected[name] ?? 'ENOENT'),
  );
});

test('progress ends at the total, and a signal stops the job', async () => {
  const dir = tempDir({ a: noise(10), 'b/c': noise(3 * 2 ** 20) });
  let last;
  await all(hashFiles([dir], { recursive: true, onProgress: (progress) => (last = progress) }));
  expect(last).toMatchObject({ bytes: 10 + 3 * 2 ** 20, files: 2 });
  const controller = new AbortController();
  const options = { recursive: true, signal: controller.signal, onProgress: () => controller.abort() };
  await expect(all(hashFiles([dir], options))).rejects.toThrow(AbortError);
});

test('the digest of a tree follows names and contents, and not where it is', async () => {
  const digest = async (files) => (await hashTree('sha256', tempDir(files))).toHex();
  expect(await digest({ 'd/a': 'x' })).toBe(
    hash('sha256', `${hash('sha256', 'x').toHex()}  ./d/a\n`).toHex(),
  );
  expect(await digest({ 'd/a': 'x' })).not.toBe(await digest({ 'd/b': 'x' }));
  expect(await digest({})).toBe(hash('sha256', '').toHex());
});

test('single files and trees throw for what is not there', async () => {
  const dir = tempDir({ a: 'abc' });
  expect(await hashFile('md5', join(dir, 'a'))).toEqual(hash('md5', 'abc'));
  await expect(hashFile('md5', join(dir, 'b'))).rejects.toThrow(FileNotFoundError);
  await expect(hashTree('md5', join(dir, 'a'))).rejects.toThrow(NotADirectoryError);
});
