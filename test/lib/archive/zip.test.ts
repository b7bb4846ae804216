import { closeSync, openSync, readFileSync, statSync, writeFileSync, writeSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { pack, unpack } from '../../../src/lib/archive/index.js';
import {
  encodeCentralHeader,
  encodeEnd,
  encodeLocalHeader,
  recordOf,
} from '../../../src/lib/archive/zip/encode.js';
import { tempDir } from '../../support/files.js';
import { needPeers } from '../../support/peers.js';
import {
  buildTree,
  contents,
  file,
  list,
  listPaths,
  littleEndian,
  noise,
  packToBytes,
  randomTree,
  sh,
  snapshot,
  zipOf,
} from './support.js';

async function unpacked(archive, options) {
  const dir = tempDir();
  await unpack(Buffer.isBuffer(archive) ? [archive] : archive, dir, options);
  return contents(dir);
}

/** Writes pieces at their offsets, with holes between them. */
function sparseFile(pieces) {
  const path = `${tempDir()}/a.zip`;
  const fd = openSync(path, 'w');
  for (const [offset, bytes] of pieces) writeSync(fd, bytes, 0, bytes.length, offset);
  closeSync(fd);
  return path;
}

const field = (id, ...parts) =>
  Buffer.concat([littleEndian([2, id], [2, Buffer.concat(parts).length]), ...parts]);

describe('reading', () => {
  const whole = zipOf(file('a'), file('b'), file('c'));
  const all = { a: 'new', b: 'new', c: 'new' };

  test.for([
    ['#!/bin/sh\n', ''],
    ['\0'.repeat(600), ''],
    ['', '\0'.repeat(100_000)],
    ['MZ PK\x05\x06', `PK\x05\x06${'x'.repeat(30)}`],
  ])('bytes before and after it, case %#', async ([before, after]) => {
    const bytes = Buffer.concat([Buffer.from(before), whole, Buffer.from(after)]);
    expect(await unpacked(bytes)).toEqual(all);
    expect(await unpacked(`${tempDir({ a: bytes })}/a`)).toEqual(all);
  });

  test('of two in one file the last is read, with a warning', async () => {
    const onWarning = vi.fn();
    expect(await unpacked(Buffer.concat([zipOf(file('first')), whole]), { onWarning })).toEqual(all);
    expect(onWarning).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('several zips'));
  });

  test('one that is cut is not taken for a zip that it holds', async () => {
    const outer = zipOf({ ...file('inner.zip', whole), method: 0 }, file('z'));
    await expect(unpacked(outer.subarray(0, 39 + whole.length))).rejects.toThrow('may be cut short');
  });

  test('one with no directory can be allowed, unless it is cut inside an entry', async (context) => {
    needPeers(context, 'zip');
    const piped = sh('zip -q - a b | cat', tempDir({ a: 'first', b: 'second' }));
    const end = piped.indexOf('PK\x01\x02');
    await expect(unpacked(piped.subarray(0, end))).rejects.toMatchObject({
      hint: expect.stringMatching(/--allow-unended/),
    });
    expect(await unpacked(piped.subarray(0, end), { allowUnended: true })).toEqual({
      a: 'first',
      b: 'second',
    });
    await expect(unpacked(piped.subarray(0, end - 1), { allowUnended: true })).rejects.toThrow(
      'is cut short',
    );
  });

  test('offsets that have wrapped at 4 GiB, as macOS writes them', async () => {
    const directory = whole.indexOf('PK\x01\x02');
    const second = directory / 3;
    const path = sparseFile([
      [0, whole.subarray(0, second)],
      [2 ** 32 + second, whole.subarray(second)],
    ]);
    expect(await unpacked(path)).toEqual(all);
  });

  test('DOS attributes mark folders and read-only files, and / is the top', async () => {
    const dos = (path, attributes) => ({ path, host: 0, attributes });
    const dir = tempDir();
    await unpack([zipOf(dos('/', 0), dos('d', 0x11), dos('d/fixed', 0x21), dos('d/free', 0x20))], dir);
    expect(snapshot(dir, ['mode'])).toEqual({ d: '755', 'd/fixed': '444', 'd/free': '644' });
  });

  test.for([
    ['the extended timestamp', field(0x5455, littleEndian([1, 1], [4, 1e9]))],
    ['macOS', field(0x5855, littleEndian([4, 5], [4, 1e9]))],
    [
      'NTFS',
      field(
        10,
        littleEndian([4, 0], [2, 1], [2, 24]),
        Buffer.alloc(24, Buffer.from('0080ff44d138c101', 'hex')),
      ),
    ],
  ])('the time in the field of %s, before padding', async ([, times]) => {
    const extra = Buffer.concat([times, Buffer.alloc(3)]);
    expect(await list(zipOf({ ...file('f'), extra }))).toMatchObject([{ modified: new Date(1e12) }]);
  });

  describe('names', () => {
    const japanese = { path: Buffer.from('642f88ea9797955c', 'hex'), host: 0 };
    async function read(entries, nameEncoding) {
      const warnings = [];
      const listed = await list(zipOf(...entries), {
        nameEncoding,
        onWarning: (text) => warnings.push(text),
      });
      return [listed.map(({ path }) => path), warnings];
    }

    test.for(['shift_jis', 'CP932'])(
      'in %s are decoded before they are split, unless marked as UTF-8',
      async (name) => {
        expect(await read([japanese, { path: 'é', flags: 0x800 }], name)).toEqual([['d/一覧表', 'é'], []]);
      },
    );

    test.for([
      ['cp866', 'Ы'],
      ['cp850', 'ø'],
      ['windows-1252', '›'],
    ])('in %s', async ([name, path]) => {
      expect(await read([{ path: Buffer.of(0x9b), host: 0 }], name)).toEqual([[path], []]);
    });

    test.for([undefined, 'utf-8'])('that are not in %s get one warning', async (name) => {
      expect((await read([japanese, japanese], name))[1]).toEqual([
        expect.stringContaining('--name-encoding'),
      ]);
    });

    test("in Info-ZIP's field count while its checksum holds", async () => {
      const named = (crc) => ({
        path: '_',
        extra: field(0x7075, littleEndian([1, 1], [4, crc]), Buffer.from('é')),
      });
      expect(await read([named(crc32('_')), named(1)])).toEqual([['é', '_'], []]);
    });

    test('in an unknown encoding are a mistake', () =>
      expect(read([], 'klingon')).rejects.toMatchObject({ argument: 'nameEncoding' }));
  });

  test.for(['Deflate64', 'BZip2', 'xz'])('the method %s, whole and damaged', async (method, context) => {
    needPeers(context, '7z');
    const dir = tempDir({ 'in/far': Buffer.alloc(700_000, noise(50_000)), 'in/text': 'text '.repeat(99) });
    sh(`cd in; 7z a -tzip -mx1 -mm=${method} ../a.zip .`, dir);
    expect(await unpacked(`${dir}/a.zip`)).toEqual(contents(`${dir}/in`));
    const bytes = readFileSync(`${dir}/a.zip`);
    for (const at of [80, 200, 9000, 40_000])
      await expect(unpacked(Buffer.from(bytes).fill(7, at, at + 9))).rejects.toThrow(/damaged|cut short/);
  });

  test('a part of a split zip is named as one', async (context) => {
    needPeers(context, 'zip');
    const dir = tempDir({ f: noise(100_000) });
    sh('zip -q -s 64k a.zip f', dir);
    await expect(list(`${dir}/a.zip`)).rejects.toThrow('part of a split zip');
  });
});

describe('writing', () => {
  const TESTERS = `unzip -tq a.zip; 7z t a.zip; python3 -m zipfile -t a.zip; cat a.zip | bsdtar xOf - > /dev/null`;

  test('seeded random trees open in other tools', async (context) => {
    needPeers(context, 'unzip', '7z', 'python3', 'bsdtar');
    const plainNames = randomTree.map((steps) =>
      steps.map((step) => ({ ...step, name: step.name.toWellFormed().replace(/[\n\\]/, '_') })),
    );
    const property = fc.asyncProperty(plainNames, async (steps) => {
      const dir = tempDir({ 'out/.keep': '', 'in/.keep': '' });
      buildTree(`${dir}/in/t`, steps);
      await pack('t', `${dir}/a.zip`, { cwd: `${dir}/in` });
      sh(`${TESTERS}; bsdtar xpf a.zip -C out`, dir);
      const fields = ['content', 'mode', 'time'];
      expect(snapshot(`${dir}/out/t`, fields)).toEqual(snapshot(`${dir}/in/t`, fields));
    });
    await fc.assert(property, { numRuns: 3, endOnFailure: true });
  });

  test.for([0, 1])('large and many files at level %i, on several threads', async (level, context) => {
    needPeers(context, 'unzip', '7z', 'python3', 'bsdtar');
    const dir = tempDir({
      ...Object.fromEntries(Array.from({ length: 300 }, (_, i) => [`in/${i}`, `${i} `.repeat(i * 9)])),
      'in/15 noise': noise(2 ** 21 + 1),
      'in/16 repeats': Buffer.alloc(6 * 2 ** 20, noise(20_000)),
      'in/17 one part': noise(2 ** 20),
    });
    await pack('.', `${dir}/a.zip`, { cwd: `${dir}/in`, level });
    sh(TESTERS, dir);
    expect(await unpacked(`${dir}/a.zip`)).toEqual(contents(`${dir}/in`));
    expect(statSync(`${dir}/a.zip`).size < 4 * 2 ** 20).toBe(level > 0);
  });

  test('sizes and offsets past 4 GiB, and more than 65,535 entries, go into Zip64', async (context) => {
    needPeers(context, 'python3');
    const entry = { type: 'file', mode: 0o644, modified: new Date(1e12) };
    const large = recordOf({ ...entry, path: 'large', size: 5e9 }, true);
    const far = { ...recordOf({ ...entry, path: 'far', size: 0 }, true), offset: 6e9 };
    const headers = [encodeCentralHeader(large), ...Array(65_536).fill(encodeCentralHeader(far))];
    const directory = Buffer.concat(headers);
    const path = sparseFile([
      [0, encodeLocalHeader(large)],
      [6e9, encodeLocalHeader(far)],
      [7e9, Buffer.concat([directory, encodeEnd(headers.length, 7e9, directory.length)])],
    ]);
    const code = `import zipfile; z = zipfile.ZipFile('${path}'); print(len(z.filelist), z.filelist[0].file_size, z.read('far'))`;
    expect(`${sh(`python3 -c "${code}"`)}`).toBe("65537 5000000000 b''\n");
    expect(await list(path, { members: ['large'] })).toMatchObject([{ size: 5e9 }]);
  });

  test('a reproducible one is the same in any zone', async () => {
    const cwd = tempDir({ 'd/é': 'text '.repeat(99) });
    onTestFinished(() => vi.unstubAllEnvs());
    const packIn = (zone, reproducible) => (
      vi.stubEnv('TZ', zone),
      packToBytes('d', { cwd, format: 'zip', reproducible })
    );
    const one = await packIn('Asia/Tokyo', true);
    expect(await packIn('America/Lima', true)).toEqual(one);
    expect(await list(one)).toMatchObject([{}, { path: 'd/é', modified: new Date('2000-01-01') }]);
    expect(await packIn('Asia/Tokyo')).not.toEqual(await packIn('America/Lima'));
  });

  test('a FIFO is left out, and a zip with nothing in it is not made', async () => {
    const cwd = tempDir();
    sh('mkfifo p', cwd);
    const onWarning = vi.fn();
    await expect(packToBytes('.', { cwd, format: 'zip', onWarning })).rejects.toThrow(
      'nothing to put in the zip',
    );
    expect(onWarning).toHaveBeenCalledWith(expect.stringContaining('a FIFO, which a zip cannot hold'));
  });

  test('an update keeps the other entries as they are, and the order', async (context) => {
    needPeers(context, 'zip', 'unzip');
    const cwd = tempDir({ a: 'old', b: 'secret', c: 'wide', d: 'added' });
    sh(
      'zip -q z.zip a; zip -qP word z.zip b; echo note | zip -qc -fz z.zip c; echo all | zip -qz z.zip; echo new > a',
      cwd,
    );
    await pack(['d', 'a'], `${cwd}/z.zip`, { cwd, update: true });
    expect(await listPaths(`${cwd}/z.zip`)).toEqual(['a', 'b', 'c', 'd']);
    expect(`${sh('unzip -P word -p z.zip', cwd)}`).toBe('new\nsecretwideadded');
    expect(`${sh('unzip -l z.zip', cwd)}`).toMatch(/all\n.*note\n/s);
  });

  test.for(['text', Buffer.concat([Buffer.from('#!/bin/sh\n'), zipOf(file('a'))])])(
    'an update that would lose bytes is refused, case %#',
    async (old) => {
      const cwd = tempDir({ f: '' });
      writeFileSync(`${cwd}/z.zip`, old);
      await expect(pack('f', `${cwd}/z.zip`, { cwd, update: true })).rejects.toThrow('cannot update');
      expect(readFileSync(`${cwd}/z.zip`)).toEqual(Buffer.from(old));
    },
  );
});
