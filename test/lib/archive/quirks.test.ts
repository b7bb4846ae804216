import { chmodSync, readdirSync, utimesSync } from 'node:fs';
import { brotliCompressSync, gzipSync } from 'node:zlib';
import { describe, expect, test, vi } from 'vitest';
import { unpack } from '../../../src/lib/archive/index.js';
import { tempDir } from '../../support/files.js';
import { needPeers, sharedPath } from '../../support/peers.js';
import {
  contents,
  file,
  folder,
  hardlink,
  list,
  listPaths,
  sh,
  snapshot,
  tarEntry,
  tarOf,
  zipOf,
} from './support.js';

describe('tar', () => {
  const entry = tarEntry(file('f'));

  test.for([
    ['a folder with a size', { ...folder('d'), size: 4096 }],
    ['an old folder with a size', { path: 'd/', size: 1 }],
    ['a folder with data', { ...folder('d'), data: 'listing' }],
    ['a hard link with a size', { ...hardlink('d', 'a'), size: 3 }],
    ['a hard link with data', { ...hardlink('d', 'a'), data: 'new' }],
    ['padded pax numbers', { ...file('d'), pax: { size: '3'.padStart(20, '0'), uid: ' 7 ' } }],
  ])('%s keeps the next entry', async ([, odd]) => {
    expect(await listPaths(tarOf(file('a'), odd, file('z')))).toEqual(['a', odd.path, 'z']);
  });

  test('a checksum may be of signed bytes', async () => {
    const bytes = tarOf(file('é'));
    bytes.write((parseInt(bytes.toString('latin1', 148, 154), 8) - 512).toString(8).padStart(6, '0'), 148);
    expect(await listPaths(bytes)).toEqual(['é']);
  });

  test.for([
    [Buffer.alloc(512), 0],
    [Buffer.alloc(700), 0],
    [Buffer.alloc(2000).fill('x', 512), 1],
    [Buffer.alloc(2000).fill('x', 1024), 0],
  ])('half an end marker will do, and stray bytes may follow, case %#', async ([end, warnings]) => {
    const onWarning = vi.fn();
    expect(await list(Buffer.concat([entry, end]), { onWarning })).toHaveLength(1);
    expect(onWarning).toHaveBeenCalledTimes(warnings);
  });

  test('no end marker can be allowed, but no cut inside an entry', async () => {
    await expect(list(entry)).rejects.toMatchObject({
      message: 'the archive has no end marker, so it may be cut short',
      hint: expect.stringContaining('--allow-unended'),
    });
    const options = { allowUnended: true };
    for (const length of [515, 1024]) expect(await list(entry.subarray(0, length), options)).toHaveLength(1);
    for (const bytes of [entry.subarray(0, 514), Buffer.concat([entry, entry.subarray(0, 9)])])
      await expect(list(bytes, options)).rejects.toThrow('is cut short');
  });

  test('a folder that may be read can be entered, unless modes are to be exact', async () => {
    const dir = tempDir();
    const archive = tarOf({ ...folder('a'), mode: 0o640 }, { ...folder('b'), mode: 0o744 });
    await unpack([archive], `${dir}/plain`);
    await unpack([archive], `${dir}/exact`, { preserve: true });
    expect(snapshot(`${dir}/plain`, ['mode'])).toEqual({ a: '750', b: '744' });
    expect(snapshot(`${dir}/exact`, ['mode'])).toEqual({ a: '640', b: '744' });
  });

  test('names may be in another encoding', async () => {
    const bytes = tarOf({ path: 'long', flag: 'L', data: Buffer.from('955c', 'hex') }, file('f'));
    expect(await list(bytes, { nameEncoding: 'shift_jis' })).toMatchObject([{ path: '表' }]);
  });

  test('one with a damaged first header is not taken for a zip that it holds', async () => {
    const dir = tempDir({ a: tarOf(file('f', zipOf(file('inner')))).fill('x', 0, 3) });
    await expect(list(`${dir}/a`)).rejects.toThrow('invalid tar header at byte 0');
  });
});

describe('layers', () => {
  test.for([
    ['a.tgz', gzipSync(gzipSync(tarOf(file('f'))))],
    ['a.zip.gz', gzipSync(zipOf(file('f')))],
    ['a.tar.br', brotliCompressSync(tarOf(file('f')))],
  ])('%s is opened to the bottom', async ([name, bytes]) => {
    expect(await listPaths(`${tempDir({ [name]: bytes })}/${name}`)).toEqual(['f']);
  });

  test('a compressed file that is no archive gives one file, with its mode and time', async () => {
    const dir = tempDir({ 'tool.gz': gzipSync('text') });
    chmodSync(`${dir}/tool.gz`, 0o750);
    utimesSync(`${dir}/tool.gz`, 1e9, 1e9);
    expect(await list(`${dir}/tool.gz`)).toMatchObject([{ path: 'tool', size: 4 }]);
    expect(await unpack(`${dir}/tool.gz`, `${dir}/out`)).toEqual({ entries: 1, bytes: 4 });
    expect(snapshot(`${dir}/out`, ['content', 'mode', 'time'])).toEqual({
      tool: { content: 'text', mode: '750', time: 1e9 },
    });
    await expect(unpack(`${dir}/tool.gz`, dir, { maxSize: 3 })).rejects.toMatchObject({ code: 'ERR_LIMIT' });
  });

  test('a disk image that starts with zeros is no empty tar', async () => {
    const image = Buffer.alloc(40_000).fill('CD001', 32_769);
    expect(await list(gzipSync(image), { name: 'a.iso.gz' })).toMatchObject([
      { path: 'a.iso', size: 40_000 },
    ]);
    await expect(list(image)).rejects.toThrow('is not a tar or zip archive');
  });

  test('a name that promises a tar is held to that', () =>
    expect(list(gzipSync('<html>'), { name: 'a.tgz' })).rejects.toMatchObject({
      hint: 'it looks like a web page',
    }));
});

test("libarchive's samples unpack as with bsdtar", async (context) => {
  needPeers(context, 'bsdtar');
  const samples = sharedPath(context, 'vectors/archives');
  // bsdtar cannot make the names of the first here, and the holes of the second take long to compare.
  const names = readdirSync(samples).filter((name) => name.startsWith('test_') && !/cp932|sparse/.test(name));
  expect(names.length).toBeGreaterThan(10);
  for (const name of names) {
    const dir = tempDir();
    sh(`mkdir peer; bsdtar xf ${samples}/${name} -C peer`, dir);
    await unpack(`${samples}/${name}`, `${dir}/ours`, { allowUnended: true, onWarning() {} });
    expect(contents(`${dir}/ours`), name).toEqual(contents(`${dir}/peer`));
  }
  const sparse = `${samples}/test_read_format_gtar_sparse_1_17_posix10_modified.tar`;
  expect(await list(sparse)).toMatchObject([{ size: 3_145_728 }, { size: 99_000_001 }, { size: 0 }]);
});
