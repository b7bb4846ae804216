import {
  chmodSync,
  existsSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { listArchive, unpack } from '../../../src/lib/archive/index.js';
import { tempDir } from '../../support/files.js';
import { root } from '../../support/process.js';
import {
  contents,
  file,
  folder,
  hardlink,
  isRoot,
  list,
  listPaths,
  noise,
  paxRecord,
  snapshot,
  symlink,
  tarEntry,
  tarOf,
  zipOf,
} from './support.js';

const fixtures = `${root}test/fixtures/archive`;

test('merges into what is there, and leaves existing folders their modes', async () => {
  const dir = tempDir({ 'd/kept': 'old', 'd/replaced': 'old' });
  chmodSync(`${dir}/d`, 0o710);
  chmodSync(`${dir}/d/replaced`, 0o400);
  const totals = await unpack(
    [tarOf({ ...folder('./'), mode: 0o777 }, folder('d/'), file('d/replaced'), file('d/e/added'))],
    dir,
  );
  expect(totals).toEqual({ entries: 3, bytes: 6 });
  expect(contents(dir)).toEqual({
    d: 'folder',
    'd/e': 'folder',
    'd/e/added': 'new',
    'd/kept': 'old',
    'd/replaced': 'new',
  });
  expect([dir, `${dir}/d`].map((path) => statSync(path).mode & 0o777)).toEqual([0o700, 0o710]);
});

test.for(['a/b/c', 'a/', 'a/.', 'a/../b', 'link', 'dangling'])(
  'creates or follows the destination %s',
  async (path) => {
    const dir = tempDir({ 'real/kept': '' });
    symlinkSync('real', `${dir}/link`);
    symlinkSync('missing', `${dir}/dangling`);
    await unpack([tarOf(file('f'))], `${dir}/${path}`);
    expect(readFileSync(`${dir}/${path}/f`, 'utf8')).toBe('new');
    expect(Object.keys(contents(dir)).join()).not.toContain('.sundry');
  },
);

test.for([
  ['tar', tarOf],
  ['zip', zipOf],
])('a %s with no entries makes an empty folder', async ([, archiveOf]) => {
  const dir = tempDir();
  await unpack([archiveOf()], `${dir}/out`);
  expect(contents(dir)).toEqual({ out: 'folder' });
});

test('bad arguments are refused', async () => {
  const dir = tempDir({ f: '' });
  await expect(unpack([tarOf()], `${dir}/f`)).rejects.toMatchObject({ code: 'ENOTDIR' });
  await expect(unpack([tarOf()], `${dir}/f/below`)).rejects.toMatchObject({ code: 'ENOTDIR' });
  await expect(unpack(`${dir}/missing`, `${dir}/out`)).rejects.toMatchObject({ code: 'ENOENT' });
  await expect(unpack(dir, `${dir}/out`)).rejects.toMatchObject({ code: 'EISDIR' });
  await expect(unpack([tarOf()], '')).rejects.toMatchObject({ code: 'ERR_ILLEGAL_ARGUMENT' });
  await expect(unpack([tarOf()], dir, { strip: -1 })).rejects.toMatchObject({ argument: 'strip' });
  await expect(unpack([tarOf()], dir, { maxSize: NaN })).rejects.toMatchObject({ argument: 'maxSize' });
  expect(readdirSync(dir)).toEqual(['f']);
});

test('strip drops leading names, of hard links too, and warns of a file that has none left', async () => {
  const dir = tempDir();
  const [paths, warnings] = [[], []];
  await unpack(
    [tarOf(folder('top'), file('top/d/f'), hardlink('top/h', 'top/d/f'), file('./dot'), file('README'))],
    dir,
    {
      strip: 1,
      onEntry: ({ path }) => paths.push(path),
      onWarning: (message) => warnings.push(message),
    },
  );
  expect(paths).toEqual(['d/f', 'h', 'dot']);
  expect(snapshot(dir, ['first']).h).toBe('d/f');
  expect(warnings).toEqual([expect.stringContaining("left out 'README'")]);
});

test('a later entry replaces an earlier one without changing its hard links', async () => {
  const dir = tempDir();
  await unpack([tarOf(file('f', 'one'), hardlink('h', 'f'), file('f', 'two'))], dir);
  expect(contents(dir)).toEqual({ f: 'two', h: 'one' });
});

test('set-id bits and owners are kept only on request', async () => {
  const dir = tempDir();
  const archive = tarOf(
    { ...folder('d'), mode: 0o2500, uid: 4321 },
    { ...file('d/f'), mode: 0o6700, uid: 4321 },
  );
  await unpack([archive], `${dir}/plain`);
  await unpack([archive], `${dir}/exact`, { preserve: true });
  expect(snapshot(`${dir}/plain`, ['mode'])).toEqual({ d: '500', 'd/f': '700' });
  expect(snapshot(`${dir}/exact`, ['mode'])).toEqual({ d: '2500', 'd/f': '6700' });
  expect(statSync(`${dir}/plain/d/f`).uid).toBe(process.geteuid());
  expect(statSync(`${dir}/exact/d/f`).uid).toBe(isRoot ? 4321 : process.geteuid());
});

test('a global pax header holds for the entries after it', async () => {
  const global = {
    path: 'pax_global_header',
    flag: 'g',
    data: paxRecord('comment', 'abc') + paxRecord('uid', 7),
  };
  const entries = await list(
    tarOf(global, file('a'), { ...file('b'), pax: { uid: 8, mtime: '1.5' } }, file('c')),
  );
  expect(entries).toMatchObject([{ path: 'a', uid: 7 }, { uid: 8, modified: new Date(1500) }, { uid: 7 }]);
});

test.for(['PK\x03\x04', 'BZh9', '\x1f'])('a tar whose first name is %j is still a tar', async (name) => {
  expect(await listPaths(tarOf(file(name)))).toEqual([name]);
});

test('a zip from Windows has names in UTF-8 or code page 437, and plain modes', async () => {
  const names = [Buffer.from('é'), Buffer.of(0x81), Buffer.from('d\\')];
  expect(await list(zipOf(...names.map((path) => ({ path, host: 0 }))))).toMatchObject([
    { path: 'é', mode: 0o644 },
    { path: 'ü' },
    { path: 'd/', type: 'directory', mode: 0o755 },
  ]);
});

test('a zip entry in another compression is refused by name', async () => {
  await expect(unpack([zipOf({ ...file('f'), method: 98 })], tempDir())).rejects.toThrow(/'f'.*PPMd/);
});

test('a dry run reports the entries and writes nothing', async () => {
  const dir = tempDir();
  const paths = [];
  const options = { dryRun: true, onEntry: ({ path }) => paths.push(path) };
  expect(await unpack([tarOf(folder('./d'), file('d/f'), symlink('l', 'd'))], `${dir}/out`, options)).toEqual(
    { entries: 3, bytes: 3 },
  );
  expect(paths).toEqual(['d/', 'd/f', 'l']);
  expect(readdirSync(dir)).toEqual([]);
});

test('progress runs up to the size of the archive', async () => {
  const dir = tempDir({ 'a.tar': tarOf(file('f', noise(3e6))) });
  const reports = [];
  await unpack(`${dir}/a.tar`, `${dir}/out`, { onProgress: (progress) => reports.push(progress) });
  const { size } = statSync(`${dir}/a.tar`);
  expect(reports.length).toBeGreaterThan(2);
  expect(reports.at(-1)).toMatchObject({ bytes: size, totalBytes: size });
});

describe.for(['reproducible.tar', 'packed.tar.gz', 'gnu.tar.xz', 'info-zip.zip'])('%s', (name) => {
  const whole = () => readFileSync(`${fixtures}/${name}`);

  test('changes nothing when its source fails at the very end', async () => {
    const dir = tempDir();
    async function* source() {
      yield whole();
      throw Object.assign(new Error('reset'), { code: 'ECONNRESET' });
    }
    await expect(unpack(source(), dir)).rejects.toMatchObject({ name: 'ConnectionResetError' });
    expect(readdirSync(dir)).toEqual([]);
  });

  test('stops at an abort while its source is silent', async () => {
    const dir = tempDir();
    const controller = new AbortController();
    async function* source() {
      yield whole().subarray(0, -10);
      setTimeout(() => controller.abort(), 10);
      await new Promise(() => {});
    }
    await expect(unpack(source(), dir, { signal: controller.signal })).rejects.toMatchObject({
      code: 'ERR_ABORTED',
    });
    expect(readdirSync(dir)).toEqual([]);
  });

  test('is closed when a listing breaks off', async () => {
    const countOpen = () => readdirSync('/proc/self/fd').length;
    const before = countOpen();
    for (let round = 0; round < 10; round++)
      for await (const entry of listArchive(`${fixtures}/${name}`)) if (entry) break;
    expect(countOpen()).toBeLessThan(before + 5);
  });

  test('can be read while another listing of it is paused', async () => {
    const paused = listArchive([whole()]);
    await paused.next();
    expect(await listPaths(whole())).toContain('sample/a.txt');
    await paused.return();
  });
});

test('two unpackings into one new folder both arrive', async () => {
  const dir = tempDir();
  await Promise.all(['a', 'b'].map((name) => unpack([tarOf(file(`d/${name}`))], `${dir}/out`)));
  expect(contents(dir)).toEqual({ out: 'folder', 'out/d': 'folder', 'out/d/a': 'new', 'out/d/b': 'new' });
});

describe('limits', () => {
  async function expectLimit(bytes, pattern, options) {
    const dir = tempDir();
    writeFileSync(`${dir}/a`, bytes);
    await expect(unpack(`${dir}/a`, `${dir}/out`, options)).rejects.toMatchObject({
      code: 'ERR_LIMIT',
      message: expect.stringMatching(pattern),
    });
    expect(readdirSync(dir)).toEqual(['a']);
  }

  test.for([
    ['tar', tarOf],
    ['zip', zipOf],
  ])('a %s may reach the given limits and not pass them', async ([, archiveOf]) => {
    const archive = archiveOf(file('a'), file('b'));
    await expectLimit(archive, /unpacked size of an archive \(5 bytes\)/, { maxSize: 5 });
    await expectLimit(archive, /in entries \(1 entries\)/, { maxEntries: 1 });
    const dir = tempDir();
    await unpack([archive], dir, { maxSize: 6, maxEntries: 2 });
    expect(existsSync(`${dir}/b`)).toBe(true);
  });

  test('the default size is refused on what the archive states, before any data', async () => {
    await expectLimit(tarOf({ path: 'f', pax: { size: 2 ** 36 + 1 } }), /64 GiB/);
    await expectLimit(
      tarOf({ path: 'f', pax: { 'GNU.sparse.size': 2 ** 40, 'GNU.sparse.map': '0,0' } }),
      /64 GiB/,
    );
    await expectLimit(
      zipOf(...Array.from({ length: 17 }, (_, i) => ({ ...file(`${i}`), size: 2 ** 32 - 2 }))),
      /64 GiB/,
    );
  });

  test('folders that a path implies count as entries', () =>
    expectLimit(tarOf(file(`${'d/'.repeat(20)}f`)), /in entries/, { maxEntries: 10 }));

  test('an endless zip stream ends at the size limit', async () => {
    function* endless() {
      for (const chunk = Buffer.alloc(2 ** 16, 'PK\x03\x04'); ;) yield chunk;
    }
    await expect(unpack(endless(), tempDir(), { maxSize: 1000 })).rejects.toMatchObject({
      code: 'ERR_LIMIT',
    });
  });

  test('names and extended headers are bounded', async () => {
    await expectLimit(tarOf(file('d/'.repeat(2048) + 'f')), /length of a path/);
    await expectLimit(zipOf(symlink('l', 'x'.repeat(5000))), /length of a path/);
    await expectLimit(tarOf({ path: 'x', flag: 'L', size: 2 ** 30 }), /extended headers/);
    await expectLimit(
      gzipSync(Buffer.alloc(2 ** 24 + 1024, tarEntry({ path: 'x', flag: 'x' }))),
      /extended headers/,
    );
  });
});
